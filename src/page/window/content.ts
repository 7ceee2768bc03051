import { TextDecoder } from "@exodus/bytes/encoding.js";
import sniffEncoding from "html-encoding-sniffer";
import type { Agent } from "../../agent/agent.ts";
import type { Response } from "../../fetch/response.ts";
import { type Bytes, isStored, toUint8Array } from "../../infra/bytes.ts";
import type { MimeType } from "../../infra/mime.ts";
import { httpDate } from "../../storage/cache-policy.ts";
import { lastModifiedString } from "../api/time-zone.ts";
import { describeDocument } from "../jsdom/globals.ts";
import type { DomDocument } from "../jsdom/nodes.ts";
import type { WindowScope } from "./window-scope.ts";

export type ContentKind = "html" | "xml" | "other";

/** A response with no type is taken for HTML. */
export function kindOfContent(ua: Agent, { headerList: headers }: Response): ContentKind {
  const essence = ua.extractMimeType(headers)?.essence ?? "text/html";
  return essence === "text/html"
    ? "html"
    : /^(application|text)\/xml$|\+xml$/.test(essence)
      ? "xml"
      : "other";
}

export function hasMarkup(bytes: Bytes): boolean {
  return isStored(bytes) && bytes.includes(0x3c);
}

/** Turns a response's bytes into the markup for its document. Its first chunk decides the encoding. */
export class ContentDecoder {
  readonly kind: ContentKind;
  readonly #document: DomDocument;
  readonly #type: MimeType | null;
  readonly #lastModified: string;
  #decoder: InstanceType<typeof TextDecoder> | null = null;

  constructor({ dom, ua, timeZone }: WindowScope, response: Response) {
    const modified = httpDate(response.headerList.get("last-modified")) ?? ua.runtime.clock.unixTime;
    this.kind = kindOfContent(ua, response);
    this.#document = dom;
    this.#type = ua.extractMimeType(response.headerList);
    this.#lastModified = lastModifiedString(modified, timeZone);
  }

  decode(chunk: Bytes, isLast: boolean): string {
    const bytes = toUint8Array(chunk);
    const prefix = this.#decoder === null && this.kind === "other" ? "<pre>\n" : "";
    this.#decoder ??= this.#start(bytes);
    const text = this.#decoder.decode(bytes, { stream: !isLast });
    return prefix + (this.kind === "other" ? text.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : text);
  }

  #start(bytes: Uint8Array): InstanceType<typeof TextDecoder> {
    const { essence = "text/html", charset } = this.#type ?? {};
    const encoding = sniffEncoding(bytes, {
      xml: this.kind !== "html",
      transportLayerEncodingLabel: charset ?? undefined,
    });
    describeDocument(this.#document, {
      contentType: essence,
      encoding,
      xml: this.kind === "xml",
      lastModified: this.#lastModified,
    });
    return new TextDecoder(encoding === "replacement" ? "utf-8" : encoding);
  }
}
