/** Where a page names no locale or time zone, V8 would take the host's. These pass it the agent's. */
import { getOrCreate } from "../../infra/lists.ts";
import { replaceConstructor, replaceMethod } from "../idl/built-ins.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";

type Service = { supportedLocalesOf(locales: unknown): string[] };

const services = Intl as unknown as Record<string, Service>;

class Defaults {
  readonly #locale: string;
  readonly #timeZone: string;
  readonly #chosen = new Map<string, unknown>();

  constructor({ ua }: Scope) {
    ({ locale: this.#locale, timeZone: this.#timeZone } = ua.settings);
  }

  /** The arguments `(locales, options)` for one of the services of `Intl`. */
  fill(service: string, [locales, options]: unknown[]): unknown[] {
    const choose = () => this.#choose(services[service] as Service, locales);
    // A sort calls localeCompare() very often.
    const isPlain = locales === undefined || typeof locales === "string";
    const locale = isPlain
      ? getOrCreate(this.#chosen, `${service} ${JSON.stringify(locales)}`, choose)
      : choose();
    return [locale, service === "DateTimeFormat" ? this.#withTimeZone(options) : options];
  }

  /** For a change of case, which goes by the first locale, known or not. */
  first(locales: unknown): string {
    return Intl.getCanonicalLocales(locales as string[])[0] ?? this.#locale;
  }

  #choose(service: Service, locales: unknown): unknown {
    return service.supportedLocalesOf(locales)[0] ?? service.supportedLocalesOf([this.#locale, "en-US"])[0];
  }

  #withTimeZone(options: unknown = {}): unknown {
    const get = (_: object, key: string) => {
      const value = Object(options)[key];
      return key === "timeZone" && value === undefined ? this.#timeZone : value;
    };
    return options === null ? null : new Proxy({}, { get });
  }
}

/** A format that is given no date reads the clock. */
function formatAgentTime(scope: Scope, prototype: object): void {
  const orNow = (date: unknown) => [date === undefined ? scope.readDate() : date];
  replaceMethod(scope, prototype, "formatToParts", (self, [date], original) =>
    Reflect.apply(original, self, orNow(date)),
  );
  const { get } = Object.getOwnPropertyDescriptor(prototype, "format") as { get: AnyFunction };
  const bound = new WeakMap<AnyFunction, AnyFunction>();
  Object.defineProperty(prototype, "format", {
    get: scope.createFunction("get format", 0, (self) => {
      const format = Reflect.apply(get, self, []) as AnyFunction;
      if (!bound.has(format))
        bound.set(
          format,
          scope.createFunction("", 1, (_, [date]) => format(...orNow(date))),
        );
      return bound.get(format);
    }),
  });
}

export function localizeIntl(scope: Scope): void {
  const { intrinsics, global } = scope;
  const defaults = new Defaults(scope);
  const localize = (prototype: object, name: string, change: (args: unknown[]) => unknown[]) =>
    replaceMethod(scope, prototype, name, (self, args, original) =>
      Reflect.apply(original, self, change(args)),
    );

  for (const name of ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"])
    localize(intrinsics.Date.prototype, name, (args) => defaults.fill("DateTimeFormat", args));
  for (const { prototype } of [intrinsics.Number, intrinsics.BigInt])
    localize(prototype, "toLocaleString", (args) => defaults.fill("NumberFormat", args));
  localize(intrinsics.String.prototype, "localeCompare", ([other, ...rest]) => [
    other,
    ...defaults.fill("Collator", rest),
  ]);
  for (const name of ["toLocaleLowerCase", "toLocaleUpperCase"])
    localize(intrinsics.String.prototype, name, ([locales]) => [defaults.first(locales)]);

  defineLazily(global, "Intl", () => {
    const { Intl: intl } = intrinsics;
    formatAgentTime(scope, intl.DateTimeFormat.prototype);
    for (const name of Object.getOwnPropertyNames(intl)) {
      if (Object.hasOwn(Object(Reflect.get(intl, name)), "supportedLocalesOf"))
        replaceConstructor(scope, intl, name, (args) => defaults.fill(name, args));
    }
    return intl;
  });
}
