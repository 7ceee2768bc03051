import {
  attribute,
  type Element,
  elementsOf,
  hasClass,
  isHeading,
  type Node,
  squeeze,
  textOf,
} from "./markup.ts";

// The ids that Bikeshed gives to what has none written: https://speced.github.io/bikeshed/#id-gen

const idlMembers = ["method", "constructor", "attribute", "dict-member", "enum-value", "const", "argument"];
const prefixedTypes = [
  "abstract-op",
  "http-header",
  "grammar",
  "element",
  "element-attr",
  "event",
  "scheme",
  "permission",
];

function simplify(text: string): string {
  return squeeze(text)
    .toLowerCase()
    .replace(/[\s/(,]+/g, "-")
    .replace(/[^a-z0-9_-]/g, "")
    .replace(/-+$/, "");
}

function inherited(element: Element, name: string): string | undefined {
  const parent = element.parentNode;
  return attribute(element, name) ?? (parent && "tagName" in parent ? inherited(parent, name) : undefined);
}

export function isDefinition(element: Element): boolean {
  return (
    element.tagName === "dfn" || (isHeading(element) && attribute(element, "dfn", "dfn-type") !== undefined)
  );
}

function writtenScopes(element: Element): string[] | undefined {
  return (attribute(element, "for") ?? inherited(element, "dfn-for"))?.split(/,(?![^(]*\))/).map(squeeze);
}

/** What a definition or a link is `for`. */
export function scopeOf(element: Element): string | undefined {
  return writtenScopes(element)?.[0];
}

/** A definition may be for several things. One that is for nothing has the scope "". */
export function scopesOf(element: Element): string[] {
  return writtenScopes(element) ?? [""];
}

/** The texts that link to a definition, the main one first. */
export function linkTexts(element: Element): string[] {
  const listed = attribute(element, "lt")?.split("|").map(squeeze).filter(Boolean) ?? [];
  return listed.length > 0 ? listed : [squeeze(textOf(element))];
}

function generatedId(element: Element): string {
  const text = linkTexts(element)[0] ?? "";
  const written = [...idlMembers, ...prefixedTypes].find((name) => attribute(element, name) === "");
  const type = written ?? inherited(element, "dfn-type") ?? (/^[\w-]+\(.*\)$/.test(text) ? "method" : "dfn");
  const isMember = idlMembers.includes(type);
  const id = simplify(
    [scopeOf(element), isMember ? text.replace(/\(.*/, "") : text].filter(Boolean).join("-"),
  );
  if (isMember) return `dom-${id}`;
  return prefixedTypes.includes(type) ? `${type}def-${id}` : id;
}

export function idOf(element: Element): string | undefined {
  const written = attribute(element, "id");
  if (written) return written;
  if (isDefinition(element)) return generatedId(element);
  return isHeading(element) ? simplify(textOf(element)) : undefined;
}

/** The ids of an IDL block's interfaces, dictionaries and their members. */
function idlIds(idl: string): string[] {
  const bodies = idl
    .replace(/\/\/.*/g, "")
    .matchAll(/\b(interface|dictionary|enum) (?:mixin )?(\w+)[^{;]*\{([^]*?)\};/g);
  return [...bodies].flatMap(([, kind, name = "", body = ""]) => {
    const members = body.split(kind === "enum" ? "," : ";").flatMap((member) => {
      return /([\w-]+)"?\s*$/.exec(member.replace(/\[.*?\]/g, "").replace(/[(=][^]*/, ""))?.[1] ?? [];
    });
    const prefix = { dictionary: "dictdef-", enum: "enumdef-" }[kind as string] ?? "";
    return [prefix + name, ...members.map((member) => `dom-${name}-${member}`)].map(simplify);
  });
}

/** Every fragment that leads into these nodes once the spec is built. */
export function anchorsIn(nodes: readonly Node[]): string[] {
  return [...elementsOf(nodes)].flatMap((element) => [
    ...[idOf(element) ?? []].flat(),
    ...(attribute(element, "oldids")?.split(",").map(squeeze) ?? []),
    ...(hasClass(element, /^idl$/) ? idlIds(textOf(element)) : []),
  ]);
}
