// A recorder saves text as the browser decoded it. The byte-order mark and the encoding are then lost, which
// matters to an integrity check and to a script that reads bytes.
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { normalizeEncoding } from "@exodus/bytes/encoding.js";
import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { parseMimeType } from "../../infra/mime.ts";
import { declaredLength, type Entry } from "./entry.ts";

const BOM = "\uFEFF";
const META_CHARSET = /<meta\s[^>]*charset\s*=\s*["']?([\w-]+)/i;
const MULTI_BYTE = /^(gbk|gb18030|big5|euc-|iso-2022|shift_jis)/;

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** The integrity hashes that a recording's pages and headers name. */
export class Digests {
  readonly #known = new Set<string>();
  readonly #algorithms = new Set<string>();

  constructor(entries: readonly Entry[]) {
    const texts = entries.flatMap(({ body, headers }) => [body, ...(headers.get("link") ?? [])]);
    for (const text of new Set(texts.filter((text) => typeof text === "string"))) {
      for (const [, algorithm = "", value = ""] of text.matchAll(/(sha(?:256|384|512))-([\w+/-]{43,86})/g)) {
        this.#algorithms.add(algorithm);
        this.#known.add(Buffer.from(value, "base64").toString("base64"));
      }
    }
  }

  get isEmpty(): boolean {
    return this.#known.size === 0;
  }

  names(bytes: Buffer): boolean {
    return [...this.#algorithms].some((name) =>
      this.#known.has(createHash(name).update(bytes).digest("base64")),
    );
  }
}

/** Undefined if the label is of no legacy encoding, or the text does not fit in it. */
function encodeLegacy(text: string, label: string): Buffer | undefined {
  const encoding = normalizeEncoding(label);
  if (encoding === null || /^(utf-|replacement)/.test(encoding)) return undefined;
  try {
    const create = MULTI_BYTE.test(encoding) ? createMultibyteEncoder : createSinglebyteEncoder;
    return Buffer.from(create(encoding)(text));
  } catch {
    return undefined;
  }
}

/** The bytes that the server sent, where the recording shows that they were not the text in plain UTF-8. */
export function originalBytes(text: string, { headers, size }: Entry, digests: Digests): Buffer | undefined {
  const type = parseMimeType(headers.get("content-type")?.at(-1) ?? "");
  const plainLength = Buffer.byteLength(text);
  // Playwright's size is that of what it saved.
  const length = declaredLength(headers) ?? (size === plainLength ? undefined : size);
  const isPage = type?.essence === "text/html";
  const label = type?.charset ?? (isPage ? META_CHARSET.exec(text.slice(0, 1024))?.[1] : undefined);
  const legacy = isAscii(text) ? undefined : encodeLegacy(text, label ?? "windows-1252");
  if (!digests.isEmpty && digests.names(Buffer.from(text))) return undefined;
  if (length === plainLength) return undefined;
  if (!digests.isEmpty || length !== undefined) {
    const wide = Buffer.from(BOM + text, "utf16le");
    const candidates = [Buffer.from(BOM + text), ...(legacy ? [legacy] : []), wide];
    const found =
      candidates.find((bytes) => digests.names(bytes)) ?? candidates.find((bytes) => bytes.length === length);
    if (found) return found;
  }
  // A page's encoding is also that of its forms and its URLs' queries.
  if (isPage) return label === undefined ? undefined : legacy;
  // With no charset, DevTools reads UTF-8 as windows-1252, and `é` becomes `Ã©`.
  const isMisread = legacy && isUtf8(legacy) && label === undefined && !type?.essence.endsWith("json");
  return isMisread ? legacy : undefined;
}
