import { getOrCreate } from "../../infra/lists.ts";
import { isSupportedImageType } from "../../infra/mime.ts";
import { elementOfFrame } from "../elements/frame.ts";
import { bestForScreen } from "../elements/image-sources.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { outermostOf, takeLocalChanges } from "../jsdom/style-changes.ts";
import { mentionsUrl } from "../jsdom/style-sheets.ts";
import { flatChildren } from "../jsdom/trees.ts";
import { pixelsOf } from "../window/media.ts";
import { isFolded, isRendered, Rendering } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { Style } from "./cascade.ts";
import { fetchStyleResource, type StyleResource } from "./fetching.ts";
import type { FontFace } from "./font-face.ts";
import { codePointsOf, FontFaceSet } from "./font-face-set.ts";
import { bestFaces, covers, type FontTraits, familiesIn, isInInstalledFont } from "./font-matching.ts";
import { IMAGE_PROPERTIES } from "./properties.ts";
import { RuleSet } from "./rules.ts";
import { hasState } from "./states.ts";
import { asFunction, isString, splitOutsideBrackets, unquote, urlIn } from "./syntax.ts";

/** Their children are only for browsers that cannot show them, and they have no `::before` or `::after`. */
const REPLACED = ["audio", "canvas", "embed", "iframe", "img", "input", "textarea", "video"];

const MODES = new Map<string, StyleResource["mode"]>([
  ["clip-path", "same-origin"],
  ["filter", "same-origin"],
  ["mask-image", "cors"],
  ["shape-outside", "cors"],
]);

/** The pseudo-elements that it has without any `content`. */
function partsOf(element: DomElement): string[] {
  if (element.hasAttribute("placeholder")) return ["placeholder"];
  if (hasState(element, "modal") || hasState(element, "popover-open")) return ["backdrop"];
  return flatChildren(element).some(({ nodeType }) => nodeType === 3) ? ["first-letter", "first-line"] : [];
}

const wordsOf = (list: string): string[][] =>
  splitOutsideBrackets(list, ",").map((item) => splitOutsideBrackets(item, " "));

/** The URLs of the images that a value shows. */
function imagesIn(value: string): string[] {
  if (!/(url|image-set)\(/i.test(value)) return [];
  return wordsOf(value)
    .flat()
    .flatMap((word) => {
      const { name = "", inside = "" } = asFunction(word) ?? {};
      if (!name.endsWith("image-set")) return urlIn(word) ?? imagesIn(inside);
      const options = wordsOf(inside).flatMap(([image = "", ...rest]) => {
        const type = rest.map(asFunction).find((call) => call?.name === "type")?.inside ?? "";
        return isSupportedImageType(unquote(type))
          ? { image, density: rest.map(pixelsOf).find(Boolean) ?? 1 }
          : [];
      });
      const { image = "" } = bestForScreen(options) ?? {};
      return isString(image) ? unquote(image) : imagesIn(image);
    });
}

function generatedText(style: Style): string {
  const [shown = ""] = style.get("content").text.split(/\s\/\s/);
  const textOf = (word: string) => {
    const call = asFunction(word);
    if (call?.name === "attr") return style.element.getAttribute(call.inside) ?? "";
    return isString(word) ? unquote(word) : call?.name.startsWith("counter") ? "1" : "";
  };
  return splitOutsideBrackets(shown, " ").map(textOf).join("");
}

/** A control has a line for its text even when it has none, and so has a line break. */
function controlText(element: DomElement): string {
  if (isHTML(element, "br")) return " ";
  const hasText =
    isHTML(element, "input", "textarea") &&
    !/^(checkbox|color|image|radio|range)$/i.test(element.getAttribute("type") ?? "");
  return hasText ? `${Reflect.get(element, "value") || (element.getAttribute("placeholder") ?? "")} ` : "";
}

function isDrawn(element: DomElement): boolean {
  for (let style = Style.of(element).parent; style !== null; style = style.parent)
    if (isHTML(style.element, ...REPLACED)) return false;
  return isRendered(element);
}

/** The text that is set in one font. */
interface Run extends FontTraits {
  readonly families: string;
  readonly codePoints: Set<number>;
}

/** Fetches the images and fonts that a document's styles call for, as each comes to be needed for something that is drawn. */
export class StyleLoads {
  readonly #scope: WindowScope;
  #isScheduled = false;
  #isAwaitingFrame = false;
  /** The fonts and their states, as the last update found them. */
  #fonts: unknown[] = [];
  #runs = new Map<string, Run>();

  constructor(scope: WindowScope) {
    this.#scope = scope;
    scope.on("visibilitychange", () => this.schedule());
  }

  /** A browser would update in its next frame, which a hidden page does not have. Here that takes no time. */
  schedule(): void {
    const scope = this.#scope;
    if (this.#isScheduled || !this.#hasWork) return;
    this.#isScheduled = true;
    scope.ua.runtime.afterTasksOf(scope.environment, "style", () =>
      scope.queueTask(() => {
        this.#isScheduled = false;
        if (scope.document.visibility === "visible") this.update();
      }),
    );
  }

  /** Nothing is drawn before there is a body, or while the parser's style sheets are on their way, or in a hidden frame. */
  update(): void {
    const { dom, loading, isGone } = this.#scope;
    if (!this.#hasWork || isGone || dom.body === null || loading.scripts.mustWait) return;
    if (this.#waitsForFrame()) return;
    const { faces } = FontFaceSet.of(this.#scope);
    for (const element of this.#changedTrees(faces)) this.#visit(element, faces.length > 0);
    for (const run of this.#runs.values()) loadFontsFor(run, faces);
  }

  /** Styling a whole page takes far longer than a tick of its clock or a frame of its animation, which change little. */
  #changedTrees(faces: FontFace[]): DomElement[] {
    const { dom } = this.#scope;
    const [changes, before] = [takeLocalChanges(dom), this.#fonts];
    this.#fonts = faces.flatMap((face) => [face, face.status]);
    const hasSameFonts =
      before.length === this.#fonts.length && before.every((item, at) => item === this.#fonts[at]);
    const { farReaching } = RuleSet.of(dom);
    if (changes && hasSameFonts && ![...changes.kinds].some((kind) => farReaching.has(kind)))
      return outermostOf(changes.elements).filter(isDrawn);
    this.#runs = new Map();
    return [dom.documentElement as DomElement];
  }

  /** Whether its frame is hidden. If so, it updates once that is shown. */
  #waitsForFrame(): boolean {
    const { browser, document } = this.#scope;
    const { container } = document.navigable;
    const frame = container && elementOfFrame(container);
    if (!container || !frame || isRendered(frame)) return false;
    const resume = () => ((this.#isAwaitingFrame = false), this.schedule());
    if (!this.#isAwaitingFrame)
      Rendering.of(browser.windowOf(container.document)).whenRendered(
        frame,
        () => !this.#scope.isGone,
        resume,
      );
    return (this.#isAwaitingFrame = true);
  }

  get #hasWork(): boolean {
    const scope = this.#scope;
    return mentionsUrl(scope.dom) || FontFaceSet.of(scope).hasAddedFaces;
  }

  #visit(element: DomElement, hasFonts: boolean): void {
    const style = Style.of(element);
    const display = style.keyword("display");
    if (display === "none") return;
    this.#loadImages(style);
    if (hasFonts) this.#noteText(style, controlText(element));
    const makesLine = display.startsWith("inline-");
    if (hasFonts && makesLine && style.parent) this.#noteText(style.parent, " ");
    for (const part of partsOf(element).flatMap((name) => style.pseudo(name) ?? [])) this.#loadImages(part);
    if (isHTML(element, ...REPLACED) || style.keyword("content-visibility") === "hidden") return;
    for (const name of [
      "before",
      "after",
      ...(isHTML(element, "li") ? (["marker"] as const) : []),
    ] as const) {
      const generated = style.pseudo(name);
      if (!generated || /^(none|normal|)$/.test(generated.keyword("content"))) continue;
      this.#loadImages(generated);
      if (hasFonts) this.#noteText(generated, generatedText(generated));
    }
    for (const child of flatChildren(element)) {
      if (isFolded(child)) continue;
      if (child.nodeType === 1) this.#visit(child as DomElement, hasFonts);
      else if (child.nodeType === 3 && hasFonts)
        this.#noteText(style, child.textContent.replace(/[\t\n\f\r ]/g, ""));
    }
  }

  #loadImages(style: Style): void {
    for (const name of IMAGE_PROPERTIES) {
      const { text, sheet } = style.get(name);
      const mode = MODES.get(name) ?? "no-cors";
      for (const url of imagesIn(text))
        fetchStyleResource(this.#scope, sheet, { url, destination: "image", mode });
    }
  }

  /** A line's height comes from the font that has the space, in each box from the text's own up to its block. */
  #noteText(style: Style, text: string): void {
    if (text === "") return;
    const transform = style.keyword("text-transform");
    const shown =
      transform === "uppercase" ? text.toUpperCase() : transform === "lowercase" ? text.toLowerCase() : text;
    const [families = "", stretch = "", slant = "", weight = ""] = [
      "family",
      "stretch",
      "style",
      "weight",
    ].map((name) => style.keyword(`font-${name}`));
    const { codePoints } = getOrCreate(this.#runs, [families, stretch, slant, weight].join(";"), () => ({
      families,
      stretch,
      style: slant,
      weight,
      codePoints: new Set([0x20]),
    }));
    for (const point of codePointsOf(shown)) codePoints.add(point);
    if (style.parent && /^(inline|contents|)$/.test(style.keyword("display")))
      this.#noteText(style.parent, " ");
  }
}

/** Each character goes to the first face that claims it and has not failed. */
function loadFontsFor(run: Run, faces: FontFace[]): void {
  const left = new Set(run.codePoints);
  for (const family of familiesIn(run.families)) {
    const best = bestFaces(faces, family, run);
    for (const face of best.filter(({ status }) => status !== "error")) {
      const taken = covers(face, left);
      if (taken.length > 0) face.start();
      for (const point of taken) left.delete(point);
    }
    if (best.length === 0) for (const point of left) if (isInInstalledFont(family, point)) left.delete(point);
  }
}
