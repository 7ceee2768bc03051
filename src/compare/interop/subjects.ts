// Which of `diff`'s differences count between browsers, and when two are about the same thing.
import type { Difference } from "../../check/diff/observe/difference.ts";
import { isComparedHeader } from "../differences.ts";

/** No spec says what a browser calls itself, or which encodings it takes. What it caches counts once a request shows it. */
export const counts = ({ kind }: Difference): boolean =>
  kind.startsWith("header-") ? isComparedHeader(kind.slice("header-".length)) : kind !== "cache";

/** Every page has a quota and timings, so those do not show that it uses a feature. */
export const showsUse = ({ kind }: Difference): boolean => kind !== "quota" && kind !== "timing";

/** Several requests to one URL have the same `what`, and only a difference's check says which is meant. */
const nthOf = ({ checks: [check] = [] }: Difference): number | undefined =>
  check && "nth" in check && typeof check.nth === "number" ? check.nth : undefined;

/** The one of some differences that is about the same thing as another. */
export function onSubject(differences: readonly Difference[], subject: Difference): Difference | undefined {
  const { kind, what } = subject;
  return differences.find(
    (other) => other.kind === kind && other.what === what && nthOf(other) === nthOf(subject),
  );
}
