import { noBytes } from "../../infra/bytes.ts";
import { Blob, File } from "../api/blob.ts";
import { customValuesOf } from "../elements/custom-controls.ts";
import { type EventInit, eventInit, PlatformEvent } from "../idl/event.ts";
import { defineInterface, innerOf, instanceOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import { type DomElement, formEntries, unwrapDom } from "../jsdom/nodes.ts";
import { DomError, type Scope } from "../scope.ts";

export type Entry = readonly [name: string, value: string | File];

/** https://xhr.spec.whatwg.org/#interface-formdata */
export class FormData extends PlatformObject {
  entries: Entry[];

  constructor(scope: Scope, entries: Entry[] = []) {
    super(scope);
    this.entries = entries;
  }

  append(name: string, value: string | Blob, filename?: string): void {
    this.entries.push(this.#entry(name, value, filename));
  }

  set(name: string, value: string | Blob, filename?: string): void {
    const entry = this.#entry(name, value, filename);
    const first = this.entries.findIndex(([key]) => key === name);
    this.delete(name);
    this.entries.splice(first < 0 ? this.entries.length : first, 0, entry);
  }

  delete(name: string): void {
    this.entries = this.entries.filter(([key]) => key !== name);
  }

  get(name: string): Entry[1] | null {
    return this.getAll(name)[0] ?? null;
  }

  getAll(name: string): Entry[1][] {
    return this.entries.filter(([key]) => key === name).map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  #entry(name: string, value: string | Blob, filename?: string): Entry {
    if (typeof value === "string" && filename !== undefined)
      throw new TypeError("parameter 2 is not of type 'Blob'.");
    if (typeof value === "string" || (value instanceof File && filename === undefined)) return [name, value];
    const lastModified = value instanceof File ? value.lastModified : undefined;
    return [name, new File(this.scope, value.content, filename ?? "blob", value.type, lastModified)];
  }
}

export class FormDataEvent extends PlatformEvent {
  readonly formData: FormData;

  constructor(scope: Scope, type: string, { formData, ...init }: EventInit & { formData?: FormData }) {
    super(scope, type, init);
    if (formData === undefined) throw new TypeError("A FormDataEvent needs 'formData'.");
    this.formData = formData;
  }
}

const constructing = new WeakSet<DomElement>();

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#constructing-the-form-data-set */
export function constructEntryList(
  scope: Scope,
  form: DomElement,
  submitter: DomElement | null,
  encoding = "UTF-8",
): Entry[] | null {
  if (constructing.has(form)) return null;
  const noFile = () => new File(scope, noBytes, "", "application/octet-stream");
  const formData = new FormData(
    scope,
    formEntries(form, submitter).map(([name, value]) => [
      name,
      value === "" && name.toLowerCase() === "_charset_" ? encoding : (value ?? noFile()),
    ]),
  );
  for (const [name, given] of customValuesOf(scope, form)) {
    const own = innerOf(given, FormData);
    if (own) formData.entries.push(...own.entries);
    else if (name) formData.append(name, value(given));
  }
  constructing.add(form);
  dispatchTrusted(form, new FormDataEvent(scope, "formdata", { bubbles: true, formData }).wrapper);
  constructing.delete(form);
  return [...formData.entries];
}

const text = idl.USVString;
const value = (given: unknown) => innerOf(given, Blob) ?? text(given);
const form = idl.optional((given) => unwrapDom(given, "HTMLFormElement"));
const submitter = idl.optional(
  idl.nullable((given) => unwrapDom(given, "HTMLElement")),
  null,
);

defineInterface(FormData, {
  name: "FormData",
  construct: signature([form, submitter], (scope, source, button) => {
    const entries = source === undefined ? [] : constructEntryList(scope, source, button);
    if (entries === null)
      throw new DomError("InvalidStateError", "The form is already building its entries.");
    return new FormData(scope, entries);
  }),
  operations: {
    append: [text, value, idl.optional(text)],
    set: [text, value, idl.optional(text)],
    delete: [text],
    get: [text],
    getAll: [text],
    has: [text],
  },
  pairs: ({ entries }) => entries,
});

defineInterface(FormDataEvent, {
  name: "FormDataEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, idl.dictionary("FormDataEventInit", { formData: instanceOf(FormData) }, eventInit)],
    (scope, type, init) => new FormDataEvent(scope, type, init),
  ),
  attributes: ["formData"],
});
