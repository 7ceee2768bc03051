/** V8 has one time zone for a whole process, which is the user's. So a page's `Date` works out local time for itself. */
import { types } from "node:util";
import { replaceConstructor, replaceMethod } from "../idl/built-ins.ts";
import { DOMString, isObject } from "../idl/types.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { dateString, parseDate, timeString } from "./time-zone.ts";

const FIELDS = ["FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"] as const;

/** https://tc39.es/ecma262/#sec-toprimitive. An object that has none stays as it is, for the engine to refuse. */
function toPrimitive(value: unknown): unknown {
  if (!isObject(value) || types.isDate(value)) return value;
  const exotic = value[Symbol.toPrimitive];
  if (typeof exotic === "function") return Reflect.apply(exotic, value, ["default"]);
  for (const name of ["valueOf", "toString"]) {
    const method = value[name];
    const result = typeof method === "function" ? Reflect.apply(method, value, []) : value;
    if (!isObject(result)) return result;
  }
  return value;
}

/** Gives the scope's `Date` the agent's clock and time zone. */
export function localizeDates(scope: Scope): void {
  const { Date: PageDate } = scope.intrinsics;
  const { timeZone: zone } = scope;
  const { locale } = scope.ua.settings;
  const prototype = PageDate.prototype as unknown as Record<string, AnyFunction>;
  const own = (name: string) => {
    const method = prototype[name] as AnyFunction;
    return (self: unknown, ...args: unknown[]) => Reflect.apply(method, self, args) as number;
  };
  const [timeOf, setTime, getYear, setYear] = [
    own("getTime"),
    own("setTime"),
    own("getUTCFullYear"),
    own("setUTCFullYear"),
  ];
  const wallOf = (self: unknown) => new PageDate(timeOf(self) + zone.offsetAt(timeOf(self)));
  const setLocally = (self: unknown, set: typeof setTime, args: unknown[]) =>
    setTime(self, zone.toUtc(set(wallOf(self), ...args)));
  const method = replaceMethod.bind(null, scope, prototype);

  for (const field of FIELDS) {
    const [get, set] = [own(`getUTC${field}`), own(`setUTC${field}`)];
    method(`get${field}`, (self) => get(wallOf(self)));
    if (field !== "Day") method(`set${field}`, (self, args) => setLocally(self, set, args));
  }
  method("getYear", (self) => getYear(wallOf(self)) - 1900);
  method("setYear", (self, [given]) => {
    const year = Math.trunc(given as number);
    return setLocally(self, setYear, [year >= 0 && year <= 99 ? 1900 + year : year]);
  });
  method("getTimezoneOffset", (self) => Math.trunc((timeOf(self) - timeOf(wallOf(self))) / 60_000) + 0);

  const wholeString = (time: number) => `${dateString(time, zone)} ${timeString(time, zone, locale)}`;
  for (const [name, spell] of Object.entries({
    toString: wholeString,
    toDateString: (time: number) => dateString(time, zone),
    toTimeString: (time: number) => timeString(time, zone, locale),
  }))
    method(name, (self) => (Number.isNaN(timeOf(self)) ? "Invalid Date" : spell(timeOf(self))));

  const timeFrom = (args: unknown[]): unknown => {
    if (args.length === 0) return scope.readDate();
    if (args.length > 1) return zone.toUtc(Reflect.apply(Date.UTC, undefined, args));
    const value = toPrimitive(args[0]);
    return typeof value === "string" ? parseDate(value, zone) : value;
  };
  replaceMethod(scope, PageDate, "now", () => scope.readDate());
  replaceMethod(scope, PageDate, "parse", (_, [text]) => parseDate(DOMString(text), zone));
  replaceConstructor(
    scope,
    scope.global,
    "Date",
    (args) => [timeFrom(args)],
    () => wholeString(scope.readDate()),
  );
}
