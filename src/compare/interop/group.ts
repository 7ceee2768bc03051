import { isSimpler } from "../../check/shrink/shrink.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Stance } from "./splits.ts";

/** In the order of a report. */
export const groupKinds = [
  "likely spec bug",
  "no agreement",
  "one browser differs",
  "left to browsers",
  "missing feature",
] as const;

export type GroupKind = (typeof groupKinds)[number];

/** What one browser does in a group's scenario. */
export interface BrowserPart {
  readonly browser: string;
  readonly name: string;
  readonly does: Stance["does"];
  /** What it shows of the observable. Null if that cannot be compared. */
  readonly value: string | null;
  readonly lacks: string | null;
  /** The cause of its departing, or of its going apart. */
  readonly quirks: readonly { readonly id: string; readonly summary: string; readonly source: string }[];
  readonly settings: readonly string[];
  /** The algorithms that those quirks must replace for it to depart. */
  readonly algorithms: readonly string[];
  /** The constants that they set. */
  readonly constants: readonly string[];
  /** If it departs, the scenario with a last check that holds in this browser and not under the specs. */
  readonly witness: Scenario | null;
}

/** The differences that have one cause, with the smallest scenario that shows one. It is plain data. */
export interface Group {
  readonly kind: GroupKind;
  /** `specs`, or a browser's id. */
  readonly alone: string | null;
  readonly observable: string;
  /** What the specs show of it. */
  readonly specs: string;
  readonly browsers: readonly BrowserPart[];
  /** Whether the specs give the browsers' result too, under another schedule. */
  readonly isOrderOnly: boolean;
  /** It passes under the specs, and ends with a check that fails in a browser, if there is such a check. */
  readonly scenario: Scenario;
}

/** The browsers that a group is about. */
export function culpritsOf({ kind, browsers }: Pick<Group, "kind" | "browsers">): BrowserPart[] {
  return browsers.filter(({ does, value }) =>
    kind === "missing feature" ? does === "lacks" && value !== null : does === "departs",
  );
}

/** Who stands alone. A browser that lacks the feature has no say. */
export function standingOf(
  browsers: readonly BrowserPart[],
  isOrderOnly: boolean,
): Pick<Group, "kind" | "alone"> {
  const voters = browsers.filter(({ does }) => does !== "lacks");
  const departing = voters.filter(({ does }) => does === "departs");
  const [first] = departing as [BrowserPart];
  const isShared =
    voters.length > 1 && voters.every(({ does, value }) => does === "departs" && value === first.value);
  const isLone = departing.length === 1 && voters.every(({ does }) => does !== "apart");
  // What a setting alone brings about, the specs allow.
  const isAllowed = ({ value }: BrowserPart) =>
    departing.some((other) => other.value === value && other.quirks.length === 0);
  if (isOrderOnly || departing.every(isAllowed))
    return { kind: "left to browsers", alone: isLone ? first.browser : null };
  if (isShared) return { kind: "likely spec bug", alone: "specs" };
  return isLone
    ? { kind: "one browser differs", alone: first.browser }
    : { kind: "no agreement", alone: null };
}

const causeOf = ({ quirks, settings }: BrowserPart): string[] => [...quirks.map(({ id }) => id), ...settings];

/** A name from its causes, which is also what makes two groups of one kind the same. */
export function nameOf(group: Group): string {
  const culprits = culpritsOf(group);
  const causes = culprits.map((one) =>
    (group.kind === "missing feature" ? [`lacks ${one.lacks}`] : causeOf(one)).join(" "),
  );
  const words =
    culprits.length > 1 && new Set(causes).size === 1
      ? causes.slice(0, 1)
      : culprits.flatMap(({ browser }, at) => [browser, causes[at]]);
  return words.join(" ").replace(/\W+/g, "-").replace(/-$/, "");
}

/** Puts together those of one kind and cause, under the simplest scenario, in the order of a report. */
export function merged<Found extends { readonly group: Group }>(
  found: readonly Found[],
): { group: Group; all: Found[] }[] {
  const byCause = new Map<string, Found[]>();
  for (const one of found)
    getOrCreate(byCause, `${groupKinds.indexOf(one.group.kind)} ${nameOf(one.group)}`, () => []).push(one);
  return [...byCause]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, all]) => ({
      all,
      group: all
        .map(({ group }) => group)
        .reduce((best, next) => (isSimpler(next.scenario, best.scenario) ? next : best)),
    }));
}
