import { utf8Decode, utf8Encode } from "../../infra/bytes.ts";
import { serializeCookies } from "../../storage/cookie.ts";
import { DomError } from "../scope.ts";
import type { WindowScope } from "./window-scope.ts";

function accessOf({ ua, document }: WindowScope) {
  if (document.sandboxFlags.has("origin"))
    throw new DomError("SecurityError", "The document is sandboxed and lacks the 'allow-same-origin' flag.");
  return document.state === "destroyed" ? null : ua.cookieAccessOfDocument(document);
}

/** The jar holds byte strings, as headers do. https://html.spec.whatwg.org/multipage/dom.html#dom-document-cookie */
export function readCookies(scope: WindowScope): string {
  const access = accessOf(scope);
  const { ua } = scope;
  return access === null
    ? ""
    : utf8Decode(Buffer.from(serializeCookies(ua.retrieveCookies(ua.stores, access)), "latin1"));
}

export function writeCookie(scope: WindowScope, line: string): void {
  const access = accessOf(scope);
  if (access !== null)
    scope.ua.setCookie(scope.ua.stores, Buffer.from(utf8Encode(line)).toString("latin1"), access);
}
