import { PlatformEvent } from "../idl/event.ts";
import { defineInterface, instanceOf, PlatformObject } from "../idl/interface.ts";
import { defineOperation, defineValue } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { DomStyle } from "../jsdom/style-sheets.ts";
import type { AnyFunction, Deferred } from "../realm/realm.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { FontFace } from "./font-face.ts";
import { bestFaces, covers, familiesIn } from "./font-matching.ts";
import { expandFont } from "./properties.ts";
import { RuleSet } from "./rules.ts";

export class FontFaceSetLoadEvent extends PlatformEvent {
  readonly fontfaces: object;

  constructor(scope: WindowScope, type: string, faces: FontFace[]) {
    super(scope, type);
    this.fontfaces = Object.freeze(scope.createArray(faces.map(({ wrapper }) => wrapper)));
  }
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/** A document's fonts: those of its `@font-face` rules, and those that scripts add. https://drafts.csswg.org/css-font-loading/#fontfaceset */
export class FontFaceSet extends PlatformObject {
  declare readonly scope: WindowScope;
  readonly #added = new Set<FontFace>();
  readonly #ofRules = new WeakMap<DomStyle, FontFace | null>();
  /** The faces that have started to load since it was last idle. */
  readonly #batch = new Set<FontFace>();
  #ready: Deferred | null = null;
  #isReady = false;

  static of(scope: WindowScope): FontFaceSet {
    return scope.once(FontFaceSet, () => new FontFaceSet(scope));
  }

  get faces(): FontFace[] {
    const ofRules = RuleSet.of(this.scope.dom).fontFaces.flatMap((rule) => {
      if (!this.#ofRules.has(rule.style)) this.#ofRules.set(rule.style, FontFace.fromRule(this.scope, rule));
      return this.#ofRules.get(rule.style) ?? [];
    });
    for (const face of ofRules) face.watchers.add(this.#watch);
    return [...ofRules, ...this.#added];
  }

  get hasAddedFaces(): boolean {
    return this.#added.size > 0;
  }

  get size(): number {
    return this.faces.length;
  }

  get status(): string {
    return [...this.#batch].some(({ status }) => status === "loading") ? "loading" : "loaded";
  }

  /** It waits for the page to load, and for the fonts that its text needs. */
  get ready(): Promise<unknown> {
    this.scope.styleLoads.update();
    if (this.#ready === null) {
      this.#ready = this.scope.defer();
      const { document } = this.scope;
      if (document.isCompletelyLoaded) this.#queueFinish();
      else document.afterLoad.push(() => this.#queueFinish());
    }
    return this.#ready.promise;
  }

  add(face: FontFace): this {
    if (this.has(face)) return this;
    this.#added.add(face);
    face.watchers.add(this.#watch);
    this.#watch(face);
    return this;
  }

  delete(face: FontFace): boolean {
    if (!this.#added.delete(face)) return false;
    face.watchers.delete(this.#watch);
    this.#batch.delete(face);
    this.#queueFinish();
    return true;
  }

  clear(): void {
    for (const face of this.#added) this.delete(face);
  }

  has(face: FontFace): boolean {
    return this.faces.includes(face);
  }

  forEach(callback: AnyFunction, self: unknown): void {
    for (const { wrapper } of this.faces) Reflect.apply(callback, self, [wrapper, wrapper, this.wrapper]);
  }

  check(font: string, text: string): boolean {
    return this.#matching(font, text).every(({ status }) => status === "loaded");
  }

  load(font: string, text: string): Promise<unknown> {
    const { promise, resolve, reject } = this.scope.defer();
    const faces = this.#matching(font, text);
    const waitFrom = (index: number): void => {
      const face = faces[index];
      if (face === undefined) resolve(this.scope.createArray(faces.map(({ wrapper }) => wrapper)));
      else this.scope.react(face.loaded, () => waitFrom(index + 1), reject);
    };
    for (const face of faces) face.start();
    waitFrom(0);
    return promise;
  }

  #matching(font: string, text: string): FontFace[] {
    const longhands = expandFont(font);
    if (longhands === null) throw new DomError("SyntaxError", `Could not resolve '${font}' as a font.`);
    const trait = (name: string) => longhands[`font-${name}`]?.toLowerCase() ?? "";
    const wanted = { stretch: trait("stretch"), style: trait("style"), weight: trait("weight") };
    const { faces } = this;
    return familiesIn(trait("family"))
      .flatMap((family) => bestFaces(faces, family, wanted).reverse())
      .filter((face) => covers(face, codePointsOf(text)).length > 0);
  }

  readonly #watch = (face: FontFace): void => {
    if (face.status !== "loading") {
      // Text may now need this face, or the one after it.
      this.scope.styleLoads.schedule();
      return this.#queueFinish();
    }
    if (this.#isReady) [this.#ready, this.#isReady] = [null, false];
    if (this.#batch.size === 0) this.scope.queueTask(() => this.#fire("loading", []));
    this.#batch.add(face);
  };

  #queueFinish(): void {
    this.scope.queueTask(() => {
      this.scope.styleLoads.update();
      if (this.status === "loading") return;
      const faces = [...this.#batch];
      const failed = faces.filter(({ status }) => status === "error");
      this.#batch.clear();
      if (faces.length > 0)
        this.#fire(
          "loadingdone",
          faces.filter(({ status }) => status === "loaded"),
        );
      if (failed.length > 0) this.#fire("loadingerror", failed);
      if (this.#ready === null || this.#batch.size > 0 || !this.scope.document.isCompletelyLoaded) return;
      this.#isReady = true;
      this.#ready.resolve(this.wrapper);
    });
  }

  #fire(type: string, faces: FontFace[]): void {
    dispatchTrusted(this.wrapper, new FontFaceSetLoadEvent(this.scope, type, faces).wrapper);
  }
}

const face = instanceOf(FontFace);
const sample = idl.optional(idl.DOMString, " ");

defineInterface(FontFaceSetLoadEvent, {
  name: "FontFaceSetLoadEvent",
  inherits: "Event",
  attributes: ["fontfaces"],
});

defineInterface(FontFaceSet, {
  name: "FontFaceSet",
  inherits: "EventTarget",
  attributes: ["ready", "size", "status"],
  operations: {
    add: [face],
    check: [idl.DOMString, sample],
    clear: [],
    delete: [face],
    forEach: [idl.callback, idl.optional(idl.any)],
    has: [face],
  },
  promises: { load: [idl.DOMString, sample] },
  handlers: ["loading", "loadingdone", "loadingerror"],
  extend(scope, prototype) {
    const { Set } = scope.intrinsics;
    for (const name of ["entries", "keys", "values"] as const) {
      defineOperation(scope, prototype, name, 0, (self) =>
        new Set(instanceOf(FontFaceSet)(self).faces.map(({ wrapper }) => wrapper))[name](),
      );
    }
    defineValue(prototype, Symbol.iterator, Reflect.get(prototype, "values"), false);
  },
});
