import dataUrls from "data-urls";
import percentEncoding from "whatwg-url/lib/percent-encoding.js";
import type { Url } from "./url.ts";

/** https://fetch.spec.whatwg.org/#data-url-struct */
export interface DataUrlStruct {
  /** Serialized. */
  readonly mimeType: string;
  readonly body: Uint8Array;
}

export function percentDecode(text: string): Uint8Array {
  return percentEncoding.percentDecodeString(text);
}

/** https://fetch.spec.whatwg.org/#data-url-processor */
export function processDataUrl(dataUrl: Url): DataUrlStruct | null {
  // 1-14 left out: the data-urls package carries them out
  const parsed = dataUrls.fromURLRecord(dataUrl.record);
  // oxlint-disable-next-line typescript/no-base-to-string -- the typings leave out the serializer
  return parsed && { mimeType: parsed.mimeType.toString(), body: parsed.body }; // 15
}
