import { describe, expect, it } from "vitest";
import { js, resultOf } from "../play.ts";

const modules = (sources) =>
  Object.fromEntries(Object.entries(sources).map(([name, source]) => [`/${name}.js`, js(source)]));

/** The default export of the module `main`. */
const defaultOf = (sources) => resultOf(`return (await import("/main.js")).default`, modules(sources));

const live = `export let x = "old"; export const set = (value) => { x = value };`;
const usingLive = (source) => defaultOf({ live, main: `import { x, set } from "/live.js"; ${source}` });

describe("an imported name whose value changes", () => {
  it("has the new value wherever it is used", async () => {
    const uses = `set(1); const all = [x, { x }, { [x]: x }, typeof x, \`\${x}\`, ((y = x) => y)(), new (class { y = x })().y];
      set(function () { return this }); all.push(x() === undefined, x\`\` === undefined, x?.() === undefined)
      x()
      set(class { static Inner = Array }); all.push(new x instanceof x, new x.Inner(2).length, new (class extends x {})() instanceof x);
      export default all`;
    expect(await usingLive(uses)).toEqual([
      1,
      { x: 1 },
      { 1: 1 },
      "number",
      "1",
      1,
      1,
      true,
      true,
      true,
      true,
      2,
      true,
    ]);
  });

  it("is hidden by each kind of declaration, and only within its scope", async () => {
    const scopes = `set("new"); const all = [];
      (({ a: [x] }) => all.push(x))({ a: [1] });
      (function () { x = 2; all.push(x); { var x } })();
      { const x = 3; all.push(x) }
      try { throw 4 } catch (x) { all.push(x) }
      for (const x of [5]) all.push(x);
      for (let x = 6; x < 7; x++) all.push(x);
      switch (x) { case "new": let x = 7; all.push(x) }
      (function x() { all.push(x.name) })();
      (class x { static { all.push(x.name) } });
      { all.push(x.name); function x() {} }
      (function (y = x) { var x; all.push(y) })();
      x: for (;;) { all.push({ x: 8 }.x, x); break x }
      export default all`;
    expect(await usingLive(scopes)).toEqual([1, 2, 3, 4, 5, 6, 7, "x", "x", "x", "new", 8, "new"]);
  });

  it("is seen by eval, and cannot be assigned to", async () => {
    expect(await usingLive(`set("new"); export default eval("x")`)).toBe("new");
    expect(
      await usingLive(`let name; try { x = 1 } catch (e) { name = e.name } export default [name, x]`),
    ).toEqual(["TypeError", "old"]);
  });

  it("is followed however its module assigns to it, and through other modules", async () => {
    const changing = `export let a = 0, b = 0, c = 0, d = 0, e = 0;
      export function change() { a++; [{ b = 1 }] = [{}]; for (c of [1]); (d) = 1; new Field }
      class Field { field = e = 1 }`;
    const main = `import { a, b, c, d, renamed, change } from "/all.js"; import { f, run } from "/evaluating.js";
      change(); run("f = 1"); export default [a, b, c, d, renamed, f]`;
    const all = `export * from "/changing.js"; import { e } from "/changing.js"; export { e as renamed }`;
    const evaluating = "export let f = 0; export const run = (code) => eval(code)";
    expect(await defaultOf({ changing, all, evaluating, main })).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it("leaves the columns of stacks as they are in the source", async () => {
    const source = `import { x, set } from "/live.js"; set(() => Error().stack); const all = [{ x }, x, x()];
      Error.prepareStackTrace = (_, sites) => sites[1].getColumnNumber(); all.push(x, x()); export default [all[2], all[4]]`;
    const [stack, column] = await defaultOf({ live, main: source });
    const lines = source.split("\n");
    expect(stack.match(/\d+:\d+/g)).toEqual([
      `1:${lines[0].indexOf("Error") + 1}`,
      `1:${lines[0].indexOf("x()") + 1}`,
    ]);
    expect(column).toBe(lines[1].indexOf("x()") + 1);
  });
});

describe("an imported name whose value stays", () => {
  it("is in errors and in a function's text as it was written", async () => {
    const main = `import { x } from "/fixed.js"; const f = () => x.track();
      try { f() } catch (error) { var { message } = error } export default [message, String(f)]`;
    expect(await defaultOf({ fixed: "export var x; await 0; x = {}", main })).toEqual([
      "x.track is not a function",
      "() => x.track()",
    ]);
  });
});

describe("in a cycle of modules", () => {
  it("a name throws until it has its value, and then has it", async () => {
    const early = `import { late } from "/main.js"; export const read = () => late;
      try { late } catch (error) { var { name } = error } export { name }`;
    const main = `import { name, read } from "/early.js"; export const late = 1; export default [name, read()]`;
    expect(await defaultOf({ early, main })).toEqual(["ReferenceError", 1]);
  });

  it("no module counts as evaluated until all are", async () => {
    const root = `import "/member.js"; export var value; await new Promise((done) => setTimeout(done)); value = 1`;
    const member = `export { value } from "/root.js"`;
    const outsider = `import { value } from "/member.js"; export default value`;
    const main = `import "/root.js"; export { default } from "/outsider.js"`;
    expect(await defaultOf({ root, member, outsider, main })).toBe(1);
  });
});

it("a module that is compiled already starts afresh in each run", async () => {
  const main = `let runs = 0; const tag = (parts) => parts; const parts = tag\`\`;
    export default [++runs, parts instanceof Array, (globalThis.seen = (globalThis.seen ?? 0) + 1)]`;
  for (const _ of [1, 2]) expect(await defaultOf({ main })).toEqual([1, true, 1]);
});
