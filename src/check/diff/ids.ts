import { NAME_END } from "../campaign/search.ts";

/** What keeps one finding of `diff` apart from another. */
export interface Identity {
  readonly kind: string;
  /** The edit that it is laid to, and the gist of the reason that one side gives. Either may be empty. */
  readonly edit: string;
  readonly reason: string;
  readonly circumstance: string;
}

/** The kinds that say what a server, a page or another spec learns. Any other is one of the many ways in which a fetch's fate shows. */
const standsAlone =
  /^(header-.*|request-body|response-header|callbacks|cookies|storage|exception.*|never-settles)$/;

/** Differences of one cause are one finding, whichever way it shows. With no cause to go by, each kind is one. */
export function idOf({ kind, edit, reason, circumstance }: Identity): string {
  if (edit + reason + circumstance === "") return kind;
  return kind + NAME_END + [standsAlone.test(kind) ? kind : "", edit, reason, circumstance].join("\n");
}

export function partsOf(id: string): Identity {
  const [kind = "", rest = ""] = id.split(NAME_END);
  const [, edit = "", reason = "", circumstance = ""] = rest.split("\n");
  return { kind, edit, reason, circumstance };
}

/** Whether a finding is that the head goes on for ever. Further cases would be slow, and would say little more. */
export const isEndless = (id: string): boolean => id.startsWith("never-settles");
