import { MIMEType } from "whatwg-mimetype";
import { networkError, type Response } from "../../fetch/response.ts";
import { type Bytes, concatBytes, toUint8Array, utf8Decode } from "../../infra/bytes.ts";
import { type MimeType, parseMimeType } from "../../infra/mime.ts";
import { Blob } from "../api/blob.ts";
import { decodeText } from "../api/encoding.ts";
import { parseInertDocument } from "../jsdom/globals.ts";
import type { Scope } from "../scope.ts";

export const responseTypes = ["", "arraybuffer", "blob", "document", "json", "text"] as const;
export type ResponseType = (typeof responseTypes)[number];

/** What an `XMLHttpRequest` has received, and the forms that it can be read in. https://xhr.spec.whatwg.org/#response-body */
export class XhrResponse {
  readonly head: Response;
  readonly #scope: Scope;
  readonly #chunks: Bytes[] = [];
  #object: { value: unknown } | null = null;
  received = 0;
  /** How much had been received at the last progress event. */
  reported = 0;

  constructor(scope: Scope, head: Response = networkError("terminated")) {
    this.#scope = scope;
    this.head = head;
  }

  /** The declared length, or 0. */
  get length(): number {
    const length = this.#scope.ua.extractLength(this.head.headerList);
    return typeof length === "number" ? length : 0;
  }

  get allHeaders(): string {
    const headers = this.#scope.ua
      .sortAndCombine(this.head.headerList)
      .all.toSorted((a, b) => (a.name.toUpperCase() < b.name.toUpperCase() ? -1 : 1));
    return headers.map(({ name, value }) => `${name}: ${value}\r\n`).join("");
  }

  add(chunk: Bytes): void {
    this.#chunks.push(chunk);
    this.received += chunk.length;
  }

  text(override: MimeType | null): string {
    return decodeText(this.#bytes, override?.charset ?? this.#ownType.charset);
  }

  object(type: ResponseType, override: MimeType | null): unknown {
    return (this.#object ??= { value: this.#convert(type, override) }).value;
  }

  get #bytes(): Uint8Array {
    return toUint8Array(concatBytes(this.#chunks));
  }

  get #ownType(): MimeType {
    return this.#scope.ua.extractMimeType(this.head.headerList) ?? (parseMimeType("text/xml") as MimeType);
  }

  #convert(type: ResponseType, override: MimeType | null): unknown {
    const { serialized, essence } = override ?? this.#ownType;
    if (type === "arraybuffer") return this.#scope.createBytes(this.#bytes).buffer;
    if (type === "blob") return new Blob(this.#scope, this.#bytes, serialized);
    if (type === "json") return this.#json();
    const xml = new MIMEType(serialized).isXML();
    if (this.head.body === null || !(xml || (essence === "text/html" && type === "document"))) return null;
    const url = this.head.urlList.at(-1)?.href ?? "about:blank";
    return parseInertDocument(this.#scope, this.text(override), { xml, url, contentType: essence });
  }

  #json(): unknown {
    try {
      return this.#scope.parseJson(utf8Decode(this.#bytes));
    } catch {
      return null;
    }
  }
}
