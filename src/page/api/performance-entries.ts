import { defineInterface, PlatformObject } from "../idl/interface.ts";
import { toPage } from "../idl/members.ts";
import type { Scope } from "../scope.ts";

export type Fields = Record<string, unknown>;

/** An object whose attributes are all read-only, and whose `toJSON` gives them. */
export class FieldsObject extends PlatformObject {
  readonly #fields: () => Fields;

  /** `fields` gives the attributes' present values. */
  constructor(scope: Scope, fields: () => Fields) {
    super(scope);
    this.#fields = fields;
    for (const key of Object.keys(fields())) Object.defineProperty(this, key, { get: () => fields()[key] });
  }

  toJSON(): Fields {
    return Object.fromEntries(
      Object.entries(this.#fields()).filter(([name]) => this.scope.ua.implementsApi(name)),
    );
  }
}

/** The members of a `FieldsObject`'s interface, given its attributes with spaces between them. */
export function fieldMembers(names: string): { attributes: never[]; operations: { toJSON: [] } } {
  return { attributes: names.split(/\s+/) as never[], operations: { toJSON: [] } };
}

export function frozenArray(scope: Scope, items: readonly unknown[]): unknown {
  return Object.freeze(toPage(scope, items));
}

/** https://w3c.github.io/performance-timeline/#the-performanceentry-interface */
export class PerformanceEntry extends FieldsObject {
  declare readonly name: string;
  declare readonly entryType: string;
  declare readonly startTime: number;

  override toJSON(): Fields {
    const { element: _element, target: _target, ...plain } = super.toJSON();
    return plain;
  }
}

export class PerformanceMark extends PerformanceEntry {}
export class PerformanceMeasure extends PerformanceEntry {}

defineInterface(PerformanceEntry, {
  name: "PerformanceEntry",
  ...fieldMembers("name entryType startTime duration"),
});
defineInterface(PerformanceMark, { name: "PerformanceMark", attributes: ["detail" as never] });
defineInterface(PerformanceMeasure, { name: "PerformanceMeasure", attributes: ["detail" as never] });
