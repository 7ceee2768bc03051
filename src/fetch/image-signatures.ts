import { type Bytes, sliceBytes, toUint8Array } from "../infra/bytes.ts";

const SIGNATURES = /^(\x89PNG|GIF8[79]a|\xff\xd8\xff|RIFF.{4}WEBP|BM|\0\0[\x01\x02]\0|.{4}ftypavif)/s;

/** https://mimesniff.spec.whatwg.org/#image-type-pattern-matching-algorithm */
export function startsAsImage(bytes: Bytes): boolean {
  return SIGNATURES.test(String.fromCharCode(...toUint8Array(sliceBytes(bytes, 0, 16))));
}
