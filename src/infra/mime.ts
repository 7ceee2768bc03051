import { MIMEType } from "whatwg-mimetype";
import { intern } from "./intern.ts";
import { memoize } from "./memo.ts";

declare module "whatwg-mimetype" {
  interface MIMEType {
    toString(): string;
  }
}

export interface MimeType {
  readonly essence: string;
  readonly charset: string | null;
  readonly serialized: string;
}

export const parseMimeType: (text: string) => MimeType | null = memoize(512, (text) => {
  const type = MIMEType.parse(text);
  if (type === null) return null;
  return {
    essence: intern(type.essence),
    charset: type.parameters.get("charset") ?? null,
    serialized: type.toString(),
  };
});

export function parameterOf(type: MimeType, name: string): string | null {
  return new MIMEType(type.serialized).parameters.get(name) ?? null;
}

export function withCharset(type: MimeType, charset: string): MimeType {
  const changed = new MIMEType(type.serialized);
  changed.parameters.set("charset", charset);
  return { essence: type.essence, charset, serialized: changed.toString() };
}

/** https://mimesniff.spec.whatwg.org/#javascript-mime-type */
export function isJavaScriptEssence(essence: string): boolean {
  return /^(application|text)\/(x-)?(ecma|java)script$|^text\/(javascript1\.[0-5]|jscript|livescript)$/.test(
    essence,
  );
}

/** A type counts as supported if a browser shows it with no plug-in. https://mimesniff.spec.whatwg.org/#minimize-a-supported-mime-type */
export const minimizeMimeType: (essence: string) => string = memoize(512, (essence) => {
  if (isJavaScriptEssence(essence)) return "text/javascript";
  if (/\+json$|^(application|text)\/json$/.test(essence)) return "application/json";
  if (essence === "image/svg+xml") return essence;
  if (/\+xml$|^(application|text)\/xml$/.test(essence)) return "application/xml";
  const isSupported = /^(text|audio|video)\//.test(essence) && essence !== "text/csv";
  return isSupported || isSupportedImageType(essence) ? essence : "";
});

/** Those that browsers decode. No type at all may be any of them. */
export function isSupportedImageType(type: string): boolean {
  return /^\s*($|image\/(a?png|avif|bmp|gif|jxl|p?jpeg|jpg|svg\+xml|vnd\.microsoft\.icon|webp|x-icon)\s*(;|$))/i.test(
    type,
  );
}
