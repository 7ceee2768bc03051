import { foreignContent, type Token, Tokenizer, TokenizerMode } from "parse5";
import type { ElementLoad } from "../../fetch/elements.ts";
import { isHttpUrl, parseUrl, type Url } from "../../infra/url.ts";
import { isImageSet, isLazy, sourceAmong } from "../elements/image-sources.ts";
import { isStyleSheetLink, linkUrl, preloadOf } from "../elements/link.ts";
import { asksToBlockRendering } from "../elements/render-blocking.ts";
import { scriptTypeOf } from "../elements/script.ts";
import { relationsOf } from "../elements/steps.ts";
import type { Attributes } from "../jsdom/nodes.ts";
import { matchesMedia } from "./media.ts";
import type { WindowScope } from "./window-scope.ts";

/** The elements whose content is not markup. The tree builder would tell the tokenizer of them. */
const TEXT_MODES = new Map<string, Tokenizer["state"]>([
  ["script", TokenizerMode.SCRIPT_DATA],
  ["plaintext", TokenizerMode.PLAINTEXT],
  ...["textarea", "title"].map((name) => [name, TokenizerMode.RCDATA] as const),
  ...["iframe", "noembed", "noframes", "noscript", "style", "xmp"].map(
    (name) => [name, TokenizerMode.RAWTEXT] as const,
  ),
]);

const IN_HEAD = /^(base|head|html|link|meta|noscript|script|style|template|title)$/;

/** An `@import` with no conditions, after any comments, statements and other imports. */
const LEADING_IMPORT =
  /\s*(?:\/\*.*?\*\/|@import\s*(?:url\(\s*)?(["']?)([^"'()\s]+)\1\s*\)?\s*;|@(?:import|charset|layer)[^;{]*;)/gisy;

function attributesOf({ attrs }: Token.TagToken): Attributes {
  const getAttribute = (wanted: string) => attrs.find(({ name }) => name === wanted)?.value ?? null;
  return { getAttribute, hasAttribute: (name) => getAttribute(name) !== null };
}

/**
 * Reads the markup that the parser has not reached, and starts the fetches that it calls for. It builds no tree and runs no
 * script. https://html.spec.whatwg.org/multipage/parsing.html#speculative-html-parsing
 */
export class PreloadScanner {
  readonly #scope: WindowScope;
  readonly #tokenizer: Tokenizer;
  #base: Url | null;
  #referrerPolicy: string | null = null;
  /** For each open `<template>`, whether its content is inert. */
  readonly #templates: boolean[] = [];
  #pictureSources: Attributes[] | null = null;
  #style: string | null = null;
  #styleBlocks = false;
  #svgDepth = 0;
  #hasImportMap = false;
  #isInBody: boolean;
  /** What follows a `<meta>` with a Content Security Policy must wait until that is in force. */
  #hasStopped = false;

  constructor(scope: WindowScope) {
    this.#scope = scope;
    this.#base = scope.document.baseElementUrl;
    this.#isInBody = scope.hasBody;
    const ignore = () => {};
    const onText = ({ chars }: Token.CharacterToken) => this.#style !== null && (this.#style += chars);
    this.#tokenizer = new Tokenizer(
      {},
      {
        onStartTag: (token) => this.#startTag(token),
        onEndTag: ({ tagName }) => this.#endTag(tagName),
        onCharacter: onText,
        onWhitespaceCharacter: onText,
        onNullCharacter: ignore,
        onComment: ignore,
        onDoctype: ignore,
        onEof: ignore,
      },
    );
  }

  scan(markup: string): void {
    if (!this.#hasStopped) this.#tokenizer.write(markup, false);
  }

  #startTag(token: Token.TagToken): void {
    const { tagName: name, selfClosing } = token;
    const tag = attributesOf(token);
    if (foreignContent.causesExit(token)) this.#svgDepth = 0;
    if (name === "svg" && !selfClosing) this.#svgDepth++;
    const isInSvg = this.#svgDepth > 0;
    if (!isInSvg || !selfClosing) this.#tokenizer.state = TEXT_MODES.get(name) ?? this.#tokenizer.state;
    if (name === "template") this.#templates.push(!tag.hasAttribute("shadowrootmode"));
    if (this.#hasStopped || (this.#templates.includes(true) && !this.#scope.ua.scansTemplates())) return;
    this.#isInBody ||= this.#templates.length === 0 && !IN_HEAD.test(name);
    if (!isInSvg) this.#htmlTag(name, tag);
    else if (name === "image")
      this.#fetch(tag, tag.getAttribute("href") ?? tag.getAttribute("xlink:href"), {
        destination: "image",
        initiatorType: name,
      });
  }

  #htmlTag(name: string, tag: Attributes): void {
    const lowered = (attribute: string) => tag.getAttribute(attribute)?.toLowerCase();
    const asImage = {
      destination: "image",
      crossOrigin: null,
      integrity: null,
      initiatorType: name,
    } as const;
    switch (name) {
      case "base":
        if (tag.hasAttribute("href")) this.#base ??= this.#scope.parseUrl(tag.getAttribute("href") ?? "");
        return;
      case "meta":
        if (lowered("name") === "referrer") this.#referrerPolicy = tag.getAttribute("content");
        this.#hasStopped = lowered("http-equiv") === "content-security-policy";
        return;
      case "style":
        this.#style = "";
        this.#styleBlocks = !this.#isInBody && matchesMedia(tag.getAttribute("media"));
        return;
      case "picture":
        this.#pictureSources = [];
        return;
      case "source":
        return void this.#pictureSources?.push(tag);
      case "img":
        return this.#image(tag);
      case "script":
        return this.#script(tag);
      case "link":
        return this.#link(tag);
      case "video":
        return this.#fetch(tag, tag.getAttribute("poster"), asImage);
      case "input":
        if (lowered("type") === "image") this.#fetch(tag, tag.getAttribute("src"), asImage);
    }
  }

  #endTag(name: string): void {
    if (name === "template") this.#templates.pop();
    if (name === "picture") this.#pictureSources = null;
    if (name === "svg" && this.#svgDepth > 0) this.#svgDepth--;
    for (const [, , url = null] of this.#style?.matchAll(LEADING_IMPORT) ?? [])
      this.#fetch(null, url, {
        destination: "style",
        initiatorType: "css",
        isRenderBlocking: this.#styleBlocks,
      });
    this.#style = null;
  }

  #image(tag: Attributes): void {
    const sources = this.#pictureSources;
    const load = { destination: "image", integrity: null, isImageSet: isImageSet(tag, sources) } as const;
    if (!isLazy(tag)) this.#fetch(tag, sourceAmong(sources ?? [], tag), load);
  }

  #script(tag: Attributes): void {
    const type = scriptTypeOf(tag);
    this.#hasImportMap ||= type === "importmap";
    const isModule = type === "module" && !this.#hasImportMap;
    const blocksParser = !isModule && !tag.hasAttribute("async") && !tag.hasAttribute("defer");
    const isRenderBlocking = !this.#isInBody && (blocksParser || asksToBlockRendering(tag));
    if (isModule || (type === "classic" && !tag.hasAttribute("nomodule")))
      this.#fetch(tag, tag.getAttribute("src"), {
        destination: "script",
        isModule,
        isParserInserted: true,
        isRenderBlocking,
      });
  }

  #link(tag: Attributes): void {
    const [relations, url] = [relationsOf(tag), linkUrl(tag)];
    if (!matchesMedia(tag.getAttribute("media"))) return;
    if (relations.includes("stylesheet") && !relations.includes("alternate") && isStyleSheetLink(tag))
      this.#fetch(tag, url, { destination: "style", isRenderBlocking: !this.#isInBody });
    const preload = relations.includes("preload") ? preloadOf(this.#scope, tag) : null;
    if (preload) this.#fetch(tag, url, { ...preload, isInMarkup: true });
    if (relations.includes("modulepreload") && !tag.hasAttribute("as") && !this.#hasImportMap)
      this.#fetch(tag, url, { destination: "script", isModule: true, initiatorType: "other" });
  }

  #fetch(tag: Attributes | null, source: string | null, load: Omit<ElementLoad, "url">): void {
    const scope = this.#scope;
    // Only a query depends on the document's encoding.
    const encoded = source && this.#base === null ? scope.encodeUrl(source) : source;
    const url = encoded?.trim() ? parseUrl(encoded, this.#base ?? scope.baseUrl) : null;
    if (url === null || !isHttpUrl(url)) return;
    scope.ua.fetchSpeculatively(scope.environment, {
      url: url.href,
      crossOrigin: tag?.getAttribute("crossorigin"),
      integrity: tag?.getAttribute("integrity"),
      nonce: tag?.getAttribute("nonce"),
      referrerPolicy: tag?.getAttribute("referrerpolicy") ?? this.#referrerPolicy,
      ...load,
    });
  }
}
