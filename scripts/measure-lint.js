// Misspells the variables of a spec's algorithms, and counts how many of the misspellings `lint` finds. Run it after a build:
//   node scripts/measure-lint.js [--rounds N] [--missed] CHECKOUT...
// Each round changes one occurrence in every algorithm that has steps. The occurrences are found in the source's text, and not
// by the reader that `lint` uses, so they include the lead-in and the notes between the steps.
import { parseArgs } from "node:util";
import { sourcesUnder } from "../dist/cli/spec-sources.js";
import { lintSource } from "../dist/editing/lint/index.js";
import { readPassages } from "../dist/editing/prose/passages.js";
import { hashText } from "../dist/infra/hash.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "10" }, missed: { type: "boolean" } },
  allowPositionals: true,
});

/** Each takes a name and a place in it. The last gives a name that is not like the old one at all. */
const slips = {
  dropped: (name, at) => name.slice(0, at) + name.slice(at + 1),
  doubled: (name, at) => name.slice(0, at + 1) + name.slice(at),
  swapped: (name, at) => name.slice(0, at) + name.charAt(at + 1) + name[at] + name.slice(at + 2),
  mistyped: (name, at) => `${name.slice(0, at)}q${name.slice(at + 1)}`,
  renamed: () => "someOtherName",
};
const variable = /(?<=<var>)[a-zA-Z][\w -]*(?=<\/var>)|(?<=(?<![\w|])\|)[a-zA-Z][\w -]*(?<! )(?=\|(?!\w))/g;

/** Each algorithm's variables, from its first line to the line on which its last step begins. */
function occurrencesIn(text) {
  const lines = text.replace(/<!--[^]*?-->/g, (comment) => comment.replace(/./g, " ")).split("\n");
  const algorithms = readPassages(text).filter(({ steps }) => steps.length > 0);
  return algorithms.map(({ line: first, steps }, index) => {
    const last = Math.min(steps.at(-1).line, (algorithms[index + 1]?.line ?? Infinity) - 1);
    const found = lines.slice(first - 1, last).flatMap((line, at) =>
      [...line.matchAll(variable)].map((match) => ({
        line: first + at,
        column: match.index,
        name: match[0],
      })),
    );
    return { first, last, found };
  });
}

function seed(text, algorithms, round) {
  const lines = text.split("\n");
  const seeds = algorithms.flatMap(({ first, last, found }) => {
    const pick = (what, count) => hashText(round, `${what} ${first}`) % count;
    if (found.length === 0) return [];
    const { line, column, name } = found[pick("occurrence", found.length)];
    const kind = Object.keys(slips)[pick("kind", Object.keys(slips).length)];
    const wrong = slips[kind](name, pick("place", name.length)).trim();
    if (wrong === "" || found.some((other) => other.name === wrong)) return [];
    lines[line - 1] = lines[line - 1].slice(0, column) + wrong + lines[line - 1].slice(column + name.length);
    return { first, last, line, name, wrong, kind, text: lines[line - 1] };
  });
  return { seeds, seeded: lines.join("\n") };
}

const totals = new Map();
function count(key, isFound) {
  const [found, all] = totals.get(key) ?? [0, 0];
  totals.set(key, [found + Number(isFound), all + 1]);
}

for (const { file, text } of sourcesUnder(positionals, undefined)) {
  const algorithms = occurrencesIn(text);
  const known = new Set(lintSource(file, text).map(({ line, message }) => `${line} ${message}`));
  for (let round = 0; round < Number(values.rounds); round++) {
    const { seeds, seeded } = seed(text, algorithms, round);
    const problems = lintSource(file, seeded).filter(({ line, message }) => !known.has(`${line} ${message}`));
    for (const { first, line, name, wrong, kind, text: written } of seeds) {
      // A misspelt definition may be reported where the right spelling is used.
      const end = algorithms.find((other) => other.first > first)?.first ?? Infinity;
      const isFound = problems.some(
        (problem) =>
          problem.line >= first &&
          problem.line < end &&
          [name, wrong].some((one) => problem.message.startsWith(`"${one}"`)),
      );
      for (const key of [file, `~${kind}`, "~~all"]) count(key, isFound);
      if (!isFound && values.missed) console.log(`${file}:${line}: ${wrong}: ${written.trim()}`);
    }
  }
}
const rank = (key) => /^~*/.exec(key)[0].length;
for (const [key, [found, all]] of [...totals].sort(([a], [b]) => rank(a) - rank(b)))
  console.log(
    `${((100 * found) / all).toFixed(1).padStart(5)}%  ${found} of ${all}  ${key.replace(/^~+/, "")}`,
  );
