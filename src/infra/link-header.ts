import { parseDirectives, splitOnAsciiWhitespace } from "./http-syntax.ts";

export interface HeaderLink {
  readonly target: string;
  readonly relations: readonly string[];
  readonly attributes: ReadonlyMap<string, string>;
}

/** https://www.rfc-editor.org/rfc/rfc8288#section-3 */
export function parseLinkHeader(value: string): HeaderLink[] {
  if (value === "") return [];
  const links = value.matchAll(/(?:^|,)[ \t]*<([^<>]*)>((?:"[^"]*"|[^,"])*)/g);
  return Array.from(links, ([, target = "", parameters = ""]) => {
    const attributes = parseDirectives(parameters.match(/(?:"[^"]*"|[^;"])+/g) ?? []);
    const relations = splitOnAsciiWhitespace(attributes.get("rel")?.toLowerCase() ?? "");
    return { target, relations, attributes };
  });
}
