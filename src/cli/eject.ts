import { createRequire } from "node:module";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { plural } from "../infra/numbers.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import type { CommandDefinition } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { replaceFile, writeFileSet } from "./write-file.ts";

interface EjectOptions {
  out?: string;
  all?: boolean;
  steps?: string;
  force?: boolean;
  types?: boolean;
}

/** Points an editor at this installation's types, for a folder whose node_modules has no uasim. */
export function typeSettings(): string {
  const dist = (file: string) => [fileURLToPath(new URL(`../../dist/${file}.d.ts`, import.meta.url))];
  const paths = { uasim: dist("index"), "uasim/model": dist("model-entry") };
  const compilerOptions = {
    target: "es2023",
    module: "preserve",
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    paths,
  };
  return `${JSON.stringify({ compilerOptions }, null, 2)}\n`;
}

export function findsTypes(file: string): boolean {
  try {
    return createRequire(resolve(file)).resolve("uasim/package.json") !== "";
  } catch {
    return false;
  }
}

async function run(
  words: string[],
  { out, all, steps, force, types }: EjectOptions,
  output: Output,
): Promise<ExitStatus> {
  const { algorithmsNamed } = await import("../editing/catalogue.ts");
  const { loadCodeIndex } = await import("../editing/code-index.ts");
  const { ejectAlgorithms } = await import("../editing/eject.ts");
  const { entriesHolding } = await import("../editing/find-steps.ts");
  if (words.length === 0 && !all)
    throw new BadInput('name an algorithm, or give --all; "uasim algorithms" lists them');
  if (steps !== undefined && (words.length !== 1 || all))
    throw new BadInput("--steps needs one algorithm, whose steps they are");
  if (out !== undefined && !/\.m?ts$/.test(out))
    throw new BadInput(`--out takes a .ts file, not ${quote(out)}`);
  if (out === undefined && types) throw new BadInput("--types needs --out");
  const index = await loadCodeIndex();
  const names = [
    ...new Set([
      ...words.flatMap((word) =>
        steps === undefined ? algorithmsNamed(word) : entriesHolding(word, steps, index),
      ),
      ...(all ? Object.keys(index.algorithms) : []),
    ]),
  ];
  const code = ejectAlgorithms(index, names, out === undefined ? "proposal" : basename(out, extname(out)));
  if (out === undefined) {
    output.text(code.trimEnd());
    output.json({ ok: true, algorithms: names, code });
    return exitStatus.ok;
  }
  const files = new Map([[out, code]]);
  if (types) files.set(join(dirname(out), "tsconfig.json"), typeSettings());
  if (force) for (const [path, content] of files) replaceFile(path, content);
  else writeFileSet(files, "--force replaces it");
  const { plain, dim } = output.style;
  output.text(
    plain(
      `Wrote ${plural(names.length, "algorithm")} to ${out}. Edit it, then run: uasim diff --head ${out}`,
    ),
  );
  if (!types && !findsTypes(out))
    output.text(dim("For types in your editor, add --types: it writes a tsconfig.json there."));
  output.json({ ok: true, algorithms: names, file: out });
  return exitStatus.ok;
}

export const ejectCommand: CommandDefinition<EjectOptions> = {
  usage: "eject [algorithm...]",
  summary: "write a patch file that holds the present code of some algorithms",
  examples: [
    "eject terminateFetchGroup --out proposal.ts",
    "eject concept-main-fetch --out proposal.ts --types",
    "eject concept-http-redirect-fetch --steps 7-9 --out proposal.ts",
  ],
  options(command) {
    command
      .option("--out <file>", "where to write it (default: standard output)")
      .option("--steps <list>", "eject only the smallest parts that hold these steps, such as 7-9")
      .option("--all", "eject every algorithm")
      .option("--types", "also write a tsconfig.json that finds uasim's types")
      .option("--force", "replace files that exist");
  },
  run,
};
