import {
  type Header,
  HeaderList,
  headerKey,
  isJavaScriptEssence,
  isToken,
  type MimeType,
  minimizeMimeType,
  parseMimeType,
  present,
  type StructuredFieldValue,
  tokenItem,
} from "../../../model-entry.ts";
import { ua } from "./ambient.ts";

export const headerLists = {
  "new header list": (): HeaderList => new HeaderList(),
  "header list/contains": (list: HeaderList, name: string): boolean => list.has(headerKey(name)),
  "header list/get": (name: string, list: HeaderList): string | null => list.get(headerKey(name)),
  "header list/append": (name: string, value: string, list: HeaderList): void =>
    ua.appendHeader(name, value, list),
  "header list/delete": (name: string, list: HeaderList): void => list.delete(headerKey(name)),
  "header list/set": (name: string, value: string, list: HeaderList): void => ua.setHeader(name, value, list),
  "first header named": (list: HeaderList, name: string): Header => present(list.find(headerKey(name))),
  "header/value =": (list: HeaderList, header: Header, value: string): void => list.setValueOf(header, value),
  "remove the others": (list: HeaderList, header: Header): void => list.set(header.name, header.value),
  "default user-agent value": (): string => ua.constants.userAgent,
  "reason-phrase": (text: string): boolean => /^[\t\x20-\x7e\x80-\xff]+$/.test(text),
  "structured field token": (text: string): StructuredFieldValue => tokenItem(text),
  "header name": (name: string): boolean => isToken(name),
  "header value/normalize": (target: string): string => ua.normalizeHeaderValue(target),
  "cors non-wildcard request-header name": [
    (name: string): boolean => ua.isCorsNonWildcardRequestHeaderName(name),
    (): string[] => ua.corsNonWildcardRequestHeaderNames(),
  ],
  "request-body-header name": [
    (name: string): boolean => ua.requestBodyHeaderNames().includes(headerKey(name)),
    (): string[] => ua.requestBodyHeaderNames(),
  ],
  "privileged no-cors request-header name": [
    (name: string): boolean => ua.privilegedNoCorsRequestHeaderNames().includes(headerKey(name)),
    (): string[] => ua.privilegedNoCorsRequestHeaderNames(),
  ],
  "document accept header value": (): string => ua.constants.documentAccept,
};

export const methods = {
  method: (method: string): boolean => isToken(method),
  "method/normalize": (target: string): string => ua.normalizeMethod(target),
};

export const mimeTypes = {
  "parse a mime type": (text: string): MimeType | null => parseMimeType(text),
  "serialize a mime type": (mimeType: MimeType): string => mimeType.serialized,
  "serialize a mime type to bytes": [
    (mimeType: MimeType): string => mimeType.serialized,
    (serialized: string): string => serialized,
  ],
  "mime type/type": (mimeType: MimeType): string => mimeType.essence.replace(/\/.*/, ""),
  "mime type/subtype": (mimeType: MimeType): string => mimeType.essence.replace(/.*\//, ""),
  "json mime type": (mimeType: MimeType): boolean =>
    /\+json$|^(application|text)\/json$/.test(mimeType.essence),
  "xml mime type": (mimeType: MimeType): boolean => /\+xml$|^(application|text)\/xml$/.test(mimeType.essence),
  "html mime type": (mimeType: MimeType): boolean => mimeType.essence === "text/html",
  "image mime type": (mimeType: MimeType): boolean => mimeType.essence.startsWith("image/"),
  "audio or video mime type": (mimeType: MimeType): boolean =>
    /^(audio|video)\/|^application\/ogg$/.test(mimeType.essence),
  "minimize a supported mime type": (mimeType: MimeType): string => minimizeMimeType(mimeType.essence),
  "javascript mime type": (mimeType: MimeType): boolean => isJavaScriptEssence(mimeType.essence),
};
