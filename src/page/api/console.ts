import { describeValue } from "../describe.ts";
import { defineOperation } from "../idl/members.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { Scope } from "../scope.ts";

const LEVELS = {
  log: "log",
  info: "info",
  warn: "warn",
  error: "error",
  debug: "debug",
  trace: "debug",
  dir: "log",
  dirxml: "log",
  table: "log",
  group: "log",
  groupCollapsed: "log",
};

const specifiers: Record<string, (value: unknown) => string> = {
  "%s": describeValue,
  "%d": (value) => String(Number.parseInt(describeValue(value), 10)),
  "%i": (value) => String(Number.parseInt(describeValue(value), 10)),
  "%f": (value) => String(Number.parseFloat(describeValue(value))),
  "%o": (value) => describeValue(value, 1),
  "%O": (value) => describeValue(value, 1),
  "%c": () => "",
};

/** https://console.spec.whatwg.org/#formatter */
function format(args: unknown[]): string {
  const rest = Array.prototype.slice.call(args, 1) as unknown[];
  const fill = (specifier: string) =>
    rest.length > 0 ? (specifiers[specifier]?.(rest.shift()) ?? "") : specifier;
  const first = typeof args[0] === "string" ? args[0].replace(/%[sdifoOc]/g, fill) : describeValue(args[0]);
  return args.length === 0 ? "" : [first, ...Array.from(rest, (value) => describeValue(value))].join(" ");
}

function createConsole(scope: Scope): object {
  const counts = new Map<string, number>();
  const timers = new Map<string, number>();
  const labelled = (steps: (label: string) => unknown) => (args: unknown[]) =>
    steps(describeValue(args[0] ?? "default"));
  const logTime = (label: string) =>
    timers.has(label) && scope.log("log", `${label}: ${scope.now() - (timers.get(label) ?? 0)} ms`);
  const methods: Record<string, (args: unknown[]) => unknown> = {
    ...Object.fromEntries(
      Object.entries(LEVELS).map(([name, level]) => [
        name,
        (args: unknown[]) => scope.log(level, format(args)),
      ]),
    ),
    assert: ([holds, ...args]) =>
      holds || scope.log("error", `Assertion failed${args.length > 0 ? `: ${format(args)}` : ""}`),
    count: labelled((label) =>
      scope.log("log", `${label}: ${counts.set(label, (counts.get(label) ?? 0) + 1).get(label)}`),
    ),
    countReset: labelled((label) => counts.delete(label)),
    time: labelled((label) => timers.has(label) || timers.set(label, scope.now())),
    timeLog: labelled(logTime),
    timeEnd: labelled((label) => (logTime(label), timers.delete(label))),
    // These change only how a console looks.
    ...Object.fromEntries(
      ["clear", "groupEnd", "timeStamp", "profile", "profileEnd"].map((name) => [name, () => {}]),
    ),
  };
  const console = Object.defineProperty(scope.createObject({}), Symbol.toStringTag, { value: "console" });
  for (const [name, steps] of Object.entries(methods))
    defineOperation(scope, console, name, 0, (_, args) => void steps(args));
  return console;
}

export function exposeConsole(scope: Scope): void {
  defineLazily(scope.global, "console", () => createConsole(scope));
}
