import { safeText } from "../infra/safe-text.ts";
import { safeJson } from "./style.ts";

/** Down to a scenario's lists. What lies deeper, such as one request, is small enough to be one piece. */
const DEPTH = 4;

/** What `safeJson` gives, a piece at a time, so that a large value is never one string. */
export function* jsonPieces(given: unknown, depth = 0): Generator<string> {
  const holder = given as { toJSON?(): unknown } | null;
  const value = typeof holder?.toJSON === "function" ? holder.toJSON() : given;
  const margin = `\n${"  ".repeat(depth)}`;
  if (depth === DEPTH || typeof value !== "object" || value === null) {
    yield safeJson(value ?? null).replaceAll("\n", margin);
    return;
  }
  const isList = Array.isArray(value);
  let comma = "";
  yield isList ? "[" : "{";
  for (const [key, item] of isList ? value.entries() : Object.entries(value)) {
    if (item === undefined && !isList) continue;
    yield `${comma}${margin}  ${isList ? "" : `${safeText(JSON.stringify(key))}: `}`;
    yield* jsonPieces(item, depth + 1);
    comma = ",";
  }
  yield (comma && margin) + (isList ? "]" : "}");
}
