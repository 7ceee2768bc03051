import { plural } from "../infra/numbers.ts";
import { formatProblem } from "../report/lint.ts";
import type { CommandDefinition } from "./command.ts";
import { exitStatus } from "./output.ts";

export const lintCommand: CommandDefinition<{ from?: string }> = {
  usage: "lint <path...>",
  summary: "find mistakes in the algorithms of Bikeshed sources",
  examples: ["lint fetch.bs", "lint . --from main"],
  options(command) {
    command.option("--from <rev>", "report only the problems that this git revision does not have");
  },
  async run(paths, { from }, output) {
    const { lintSource } = await import("../editing/lint/index.ts");
    const { sourcesUnder } = await import("./spec-sources.ts");
    const sources = sourcesUnder(paths, from);
    const problems = sources.flatMap(({ file, text, earlier }) => lintSource(file, text, earlier));
    for (const problem of problems) output.text(formatProblem(problem, output.style), "");
    const noun = from === undefined ? "problem" : "new problem";
    const count = problems.length > 0 ? plural(problems.length, noun) : `No ${noun}s`;
    output.text(output.style.plain(`${count} in ${plural(sources.length, "file")}.`));
    output.json({ ok: problems.length === 0, problems });
    return problems.length === 0 ? exitStatus.ok : exitStatus.failed;
  },
};
