import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";

export interface LinkRelations {
  readonly noreferrer: boolean;
  readonly noopener: boolean;
}

/** https://html.spec.whatwg.org/multipage/links.html#get-an-element's-noopener */
export function parseLinkRelations(rel: string | null, target: string | null): LinkRelations {
  const relations = splitOnAsciiWhitespace(rel?.toLowerCase() ?? "");
  const noreferrer = relations.includes("noreferrer");
  const isImplied = target?.toLowerCase() === "_blank" && !relations.includes("opener");
  return { noreferrer, noopener: noreferrer || isImplied || relations.includes("noopener") };
}
