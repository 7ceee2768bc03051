import { type Bytes, sliceBytes, toUint8Array } from "../../infra/bytes.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { type DomSheet, declarationsOf } from "../jsdom/style-sheets.ts";
import type { Deferred } from "../realm/realm.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { fetchStyleResource } from "./fetching.ts";
import { parseUnicodeRange } from "./font-matching.ts";
import type { Block } from "./rules.ts";
import { isSupportedFontFormat, isSupportedFontTechnology } from "./supports.ts";
import { asFunction, splitOutsideBrackets, unquote, urlIn } from "./syntax.ts";

const DEFAULTS = {
  ascentOverride: "normal",
  descentOverride: "normal",
  display: "auto",
  featureSettings: "normal",
  lineGapOverride: "normal",
  sizeAdjust: "100%",
  stretch: "normal",
  style: "normal",
  unicodeRange: "U+0-10FFFF",
  variant: "normal",
  weight: "normal",
};

type Descriptors = typeof DEFAULTS;

/** Nothing is decoded. https://mimesniff.spec.whatwg.org/#font-type-pattern-matching-algorithm */
function startsAsFont(bytes: Bytes): boolean {
  return /^(wOF[F2]|OTTO|ttcf|true|\0\x01\0\0)/.test(
    String.fromCharCode(...toUint8Array(sliceBytes(bytes, 0, 4))),
  );
}

/** The URLs in a `src` that a browser would try, or null if it has no source at all. No local font is taken to be there. */
function usableUrls(sources: string): string[] | null {
  const items = splitOutsideBrackets(sources, ",").map((item) => splitOutsideBrackets(item, " "));
  if (!items.some(([first = ""]) => /^(url|local)\(/i.test(first))) return null;
  return items.flatMap(([first = "", ...hints]) => {
    const url = urlIn(first);
    const allows = (hint: string) => {
      const { name, inside = "" } = asFunction(hint) ?? {};
      return splitOutsideBrackets(inside, ",").every(
        name === "tech" ? isSupportedFontTechnology : isSupportedFontFormat,
      );
    };
    return url === null || !(hints.length > 0 ? hints.every(allows) : !/\.eot$/i.test(url)) ? [] : url;
  });
}

function serializeRange(text: string): string {
  const hex = (point: number) => point.toString(16).toUpperCase();
  const ranges = parseUnicodeRange(text).map(
    ([low, high]) => `U+${hex(low)}${high > low ? `-${hex(high)}` : ""}`,
  );
  return ranges.join(", ") || DEFAULTS.unicodeRange;
}

/** https://drafts.csswg.org/css-font-loading/#fontface-interface */
export class FontFace extends PlatformObject {
  declare readonly scope: WindowScope;
  declare stretch: string;
  declare style: string;
  declare unicodeRange: string;
  declare weight: string;
  family: string;
  status: "unloaded" | "loading" | "loaded" | "error" = "unloaded";
  /** Each hears of every change of status. */
  readonly watchers = new Set<(face: FontFace) => void>();
  readonly #urls: string[];
  readonly #sheet: DomSheet | null;
  #loaded: Deferred | null = null;
  #error: unknown;

  constructor(
    scope: WindowScope,
    family: string,
    source: string | Uint8Array,
    descriptors: Partial<Descriptors>,
    sheet: DomSheet | null = null,
  ) {
    super(scope);
    Object.assign(this, DEFAULTS, descriptors, {
      unicodeRange: serializeRange(descriptors.unicodeRange ?? ""),
    });
    const urls = typeof source === "string" ? usableUrls(source) : [];
    [this.family, this.#urls, this.#sheet] = [family, urls ?? [], sheet];
    if (urls === null)
      this.#fail(
        "SyntaxError",
        `The source provided ('${source as string}') could not be parsed as a value list.`,
      );
    else if (typeof source !== "string" && startsAsFont(source)) this.status = "loaded";
    else if (typeof source !== "string") this.#fail("SyntaxError", "Invalid font data in ArrayBuffer.");
  }

  /** Null for a rule that lacks a family or a source. */
  static fromRule(scope: WindowScope, { style, sheet }: Block): FontFace | null {
    const { family, src, ...others } = Object.fromEntries(
      declarationsOf(style).map(({ name, value }) => [
        name.replace(/^font-/, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
        value,
      ]),
    );
    const descriptors = Object.entries(others).filter(([name]) => Object.hasOwn(DEFAULTS, name));
    return family && src
      ? new FontFace(scope, unquote(family), src, Object.fromEntries(descriptors), sheet)
      : null;
  }

  /** It is made on first use, so that a font which fails by itself is no unhandled rejection. */
  get loaded(): Promise<unknown> {
    if (this.#loaded === null) {
      this.#loaded = this.scope.defer();
      this.#settlePromise();
    }
    return this.#loaded.promise;
  }

  load(): Promise<unknown> {
    this.start();
    return this.loaded;
  }

  start(): void {
    if (this.status !== "unloaded") return;
    this.#setStatus("loading");
    this.#try(0);
  }

  #try(index: number): void {
    const url = this.#urls[index] ?? "";
    fetchStyleResource(this.scope, this.#sheet, { url, destination: "font", mode: "cors" }, (result) => {
      if (result?.ok && startsAsFont(result.body)) this.#setStatus("loaded");
      else if (index + 1 < this.#urls.length) this.#try(index + 1);
      else this.#fail("NetworkError", "A network error occurred.");
    });
  }

  #fail(name: string, message: string): void {
    this.#error = this.scope.domException(name, message);
    this.#setStatus("error");
  }

  #setStatus(status: FontFace["status"]): void {
    this.status = status;
    this.#settlePromise();
    for (const watcher of this.watchers) watcher(this);
  }

  #settlePromise(): void {
    if (this.status === "loaded") this.#loaded?.resolve(this.wrapper);
    if (this.status === "error") this.#loaded?.reject(this.#error);
  }
}

const asStrings = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, idl.DOMString]));
const source = (value: unknown) =>
  idl.isBufferSource(value) ? idl.BufferSource(value) : idl.DOMString(value);

defineInterface(FontFace, {
  name: "FontFace",
  construct: signature(
    [idl.DOMString, source, idl.dictionary("FontFaceDescriptors", asStrings)],
    (scope, family, given, descriptors) => new FontFace(scope as WindowScope, family, given, descriptors),
  ),
  attributes: ["status", "loaded"],
  writable: { family: idl.DOMString, ...asStrings },
  promises: { load: [] },
});
