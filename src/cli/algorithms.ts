import type { Catalogue } from "../editing/catalogue.ts";
import { plural } from "../infra/numbers.ts";
import type { Style } from "../report/style.ts";
import type { CommandDefinition } from "./command.ts";
import { exitStatus } from "./output.ts";

type Row = readonly [name: string, ...details: (string | null)[]];

function section(heading: string, rows: readonly Row[], { bold, plain, dim }: Style): string[] {
  const width = Math.min(40, Math.max(0, ...rows.map(([name]) => name.length)));
  const lines = rows.flatMap(([name, first, ...more]) => [
    `  ${plain(name.padEnd(width))}  ${dim(first ?? "")}`,
    ...more.flatMap((text) => (text ? `  ${" ".repeat(width)}  ${plain(text)}` : [])),
  ]);
  return rows.length > 0 ? [bold(heading), ...lines, ""] : [];
}

const stepsNamed = (list: string): string => `${/[-,]/.test(list) ? "Steps" : "Step"} ${list}`;

function format(
  { algorithms, constants, helpers, notModelled, coverage }: Catalogue,
  isSearch: boolean,
  style: Style,
): string[] {
  const rows = algorithms.map(
    ({ name, spec, omits, source, steps, partOf, leftOut, errata }): Row => [
      name,
      spec,
      isSearch ? source : null,
      steps && `${stepsNamed(steps)}${partOf ? ` of ${partOf}` : ""}`,
      ...errata.map(({ steps, reason }) => `${stepsNamed(steps)}, an erratum: ${reason}`),
      ...leftOut.map(({ steps, reason }) => `${stepsNamed(steps)}, left out: ${reason}`),
      omits && `Leaves out: ${omits}`,
    ],
  );
  return [
    ...section("Algorithms that a patch can replace", rows, style),
    ...section(
      "Constants that a patch can set",
      constants.map(({ name, value }) => [name, JSON.stringify(value)]),
      style,
    ),
    ...section(
      "Modelled outside the table: patch their callers",
      helpers.map(({ name, source }) => [name, source]),
      style,
    ),
    ...section(
      "Algorithms of the pinned specs that are not modelled",
      notModelled.map(({ name, spec, reason }) => [name, spec, reason]),
      style,
    ),
    ...section(
      "Steps covered",
      coverage.map(({ title, steps, implemented, errata, leftOut }) => [
        title,
        `${implemented + errata} of ${steps} implemented, ${errata} of them as errata; ${leftOut} left out`,
      ]),
      style,
    ),
    `${plural(algorithms.length, "algorithm")} and ${plural(constants.length, "constant")} to patch, ${notModelled.length} not modelled`,
  ];
}

export const algorithmsCommand: CommandDefinition<object> = {
  usage: "algorithms [word]",
  summary: "list the algorithms that a patch can replace",
  examples: ["algorithms keepalive", 'algorithms "main fetch"'],
  async run([word], _options, output) {
    const { listAlgorithms } = await import("../editing/catalogue.ts");
    const catalogue = await listAlgorithms(word);
    output.text(format(catalogue, word !== undefined, output.style));
    output.json(catalogue);
    return exitStatus.ok;
  },
};
