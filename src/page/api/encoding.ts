import { TextDecoder as Decoder, labelToName, legacyHookDecode } from "@exodus/bytes/encoding.js";
import { utf8Encode } from "../../infra/bytes.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { convertingStream } from "./streams.ts";

/** The name of the first encoding that one of the labels stands for, or else UTF-8. */
export function encodingOf(...labels: (string | null | undefined)[]): string {
  return labels.map((label) => label && labelToName(label)).find(Boolean) ?? "UTF-8";
}

/** Decodes by the byte order mark, or else by the first label that is known. */
export function decodeText(bytes: Uint8Array, ...labels: (string | null | undefined)[]): string {
  return legacyHookDecode(bytes, encodingOf(...labels).toLowerCase());
}

const encoder = new globalThis.TextEncoder();

/** https://encoding.spec.whatwg.org/#interface-textencoder */
export class TextEncoder extends PlatformObject {
  readonly encoding = "utf-8";

  encode(text: string): Uint8Array {
    return utf8Encode(text);
  }

  encodeInto(text: string, destination: Uint8Array): object {
    return { ...encoder.encodeInto(text, destination) };
  }
}

type DecoderOptions = { fatal?: boolean; ignoreBOM?: boolean };

abstract class Decoding extends PlatformObject {
  readonly decoder: InstanceType<typeof Decoder>;
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;

  constructor(scope: Scope, label: string, options: DecoderOptions) {
    super(scope);
    if ((labelToName(label) ?? "replacement") === "replacement")
      throw new RangeError(`The encoding label provided ('${label}') is invalid.`);
    this.decoder = new Decoder(label, options);
    ({ encoding: this.encoding, fatal: this.fatal, ignoreBOM: this.ignoreBOM } = this.decoder);
  }

  decode(input: Uint8Array | undefined, options: { stream?: boolean }): string {
    try {
      return this.decoder.decode(input, options);
    } catch (error) {
      throw error instanceof TypeError ? new TypeError("The encoded data was not valid.") : error;
    }
  }
}

/** https://encoding.spec.whatwg.org/#interface-textdecoder */
export class TextDecoder extends Decoding {}

/** https://encoding.spec.whatwg.org/#interface-textdecoderstream */
export class TextDecoderStream extends Decoding {
  readonly #transform = convertingStream(this.scope, (chunk) =>
    chunk ? this.decode(idl.BufferSource(chunk.value), { stream: true }) : this.decode(undefined, {}),
  );
  readonly readable: object = this.#transform.readable;
  readonly writable: object = this.#transform.writable;
}

/** https://encoding.spec.whatwg.org/#interface-textencoderstream */
export class TextEncoderStream extends PlatformObject {
  #leadingSurrogate = "";
  readonly #transform = convertingStream(this.scope, (chunk) => {
    const text = this.#leadingSurrogate + (chunk ? idl.DOMString(chunk.value) : "");
    this.#leadingSurrogate = chunk && /[\uD800-\uDBFF]$/.test(text) ? text.slice(-1) : "";
    return utf8Encode(text.slice(0, text.length - this.#leadingSurrogate.length));
  });
  readonly encoding = "utf-8";
  readonly readable: object = this.#transform.readable;
  readonly writable: object = this.#transform.writable;
}

const label = idl.optional(idl.DOMString, "utf-8");
const decoderOptions = idl.dictionary("TextDecoderOptions", { fatal: idl.boolean, ignoreBOM: idl.boolean });

defineInterface(TextEncoder, {
  name: "TextEncoder",
  construct: signature([], (scope) => new TextEncoder(scope)),
  attributes: ["encoding"],
  operations: { encode: [idl.optional(idl.USVString, "")], encodeInto: [idl.USVString, idl.BufferSource] },
});

defineInterface(TextDecoder, {
  name: "TextDecoder",
  construct: signature(
    [label, decoderOptions],
    (scope, name, options) => new TextDecoder(scope, name, options),
  ),
  attributes: ["encoding", "fatal", "ignoreBOM"],
  operations: {
    decode: [idl.optional(idl.BufferSource), idl.dictionary("TextDecodeOptions", { stream: idl.boolean })],
  },
});

defineInterface(TextDecoderStream, {
  name: "TextDecoderStream",
  construct: signature(
    [label, decoderOptions],
    (scope, name, options) => new TextDecoderStream(scope, name, options),
  ),
  attributes: ["encoding", "fatal", "ignoreBOM", "readable", "writable"],
});

defineInterface(TextEncoderStream, {
  name: "TextEncoderStream",
  construct: signature([], (scope) => new TextEncoderStream(scope)),
  attributes: ["encoding", "readable", "writable"],
});
