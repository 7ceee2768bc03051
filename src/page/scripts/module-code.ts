/**
 * Node runs module scripts in a context only behind a flag, and on its own promises. So a module becomes a generator
 * function: the part before its `yield` links it, and the rest evaluates it.
 *
 * An imported name is a constant with a copy of the value, so the module's text stays as it is. Only a *live* name,
 * whose value may yet change, is rewritten: it is a function that reads the value, and `x` becomes `x()`.
 */
import type vm from "node:vm";
import { hashOfScript, type Stretch, type Stretches } from "../realm/columns.ts";
import { compileValue, type SourceLocation, VALUE_LEAD } from "../realm/realm.ts";
import { createSourceCache } from "../realm/source-cache.ts";
import { applyEdits, type Edit, IMPORT_HOOK } from "./edits.ts";
import { DEFAULT, META, type ParsedModule } from "./parse.ts";
import type { Reference } from "./references.ts";

const RECORD = "__uasimModule";

export interface ModuleCode {
  /**
   * Its value is a generator function of `{ bind, imports }`, `import.meta` and the hook for `import()`. That yields
   * the module's own generator function, and is then given the getters of the live names.
   */
  script: vm.Script;
  stretches: Stretches;
}

function readOfLiveName({ name, start, end, use }: Reference): Edit & { isCallee: boolean } {
  const read = `${name}()`;
  const text = use === "shorthand" ? `${name}:${read}` : use === "constructor" ? `(${read})` : read;
  return { start, end, text, isCallee: use === "call" };
}

function write(module: ParsedModule, live: readonly string[], where: SourceLocation): ModuleCode {
  const isLive = new Set(live);
  const references = module.references.filter(({ name }) => isLive.has(name));
  // `eval` may name any variable, and an assignment must throw. A `with` scope gets both right, but is slow.
  const needsWith = live.length > 0 && (module.hasEval || references.some(({ use }) => use === "write"));
  const copied = [...module.imports.keys()].filter((name) => !isLive.has(name));
  const lead = [
    `(function* (${RECORD}, ${META}, ${IMPORT_HOOK}) {`,
    needsWith ? `with (${RECORD}.imports)` : `const {${live.join()}} =`,
    // V8 compiles a function in parentheses at once, and so reads the module only once.
    `yield (${module.isAsync ? "async " : ""}function* () { "use strict";`,
    ...[...new Set(module.exports.values())].map((name) => `${RECORD}.bind("${name}", () => ${name});`),
    module.hasAnonymousFunction ? `${RECORD}.nameDefault(${DEFAULT});` : "",
    `yield; const {${copied.join()}} = ${RECORD}.imports;`,
  ].join(" ");
  const edits: (Edit & { isCallee?: boolean })[] = [
    ...module.edits,
    ...(needsWith ? [] : references.map(readOfLiveName)),
  ];
  const stretches: Stretch[] = [];
  const body = applyEdits(module.source, edits, ({ start: from, end: to, isCallee = false }, at, length) => {
    const [start, gain] = [VALUE_LEAD.length + lead.length + at, length - (to - from)];
    if (gain > 0) stretches.push({ start, end: start + length, gain, isCallee });
  });
  const code = `${lead}${body.replace(/^#!/, "//")}\n}) })`;
  return {
    script: compileValue(code, where, lead.length),
    stretches: new Map(stretches.length === 0 ? [] : [[hashOfScript(VALUE_LEAD + code), stretches]]),
  };
}

const written = createSourceCache<ModuleCode>();

/** Throws a `SyntaxError` of the host's, for what the parser knows and the engine does not. */
export function compileModule(
  module: ParsedModule,
  live: readonly string[],
  where: SourceLocation,
): ModuleCode {
  return written(JSON.stringify([live, where]) + module.source, () => write(module, live, where));
}
