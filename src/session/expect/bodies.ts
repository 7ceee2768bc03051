import { type Bytes, toUint8Array, utf8Decode } from "../../infra/bytes.ts";
import { decodeForm } from "../../network/form-decoding.ts";
import { jsonMisfits } from "../../scenario/json-match.ts";
import type { BodyMatch, MatchMap } from "../../scenario/types.ts";
import type { Comparison } from "./comparison.ts";

/** A file counts as its content, and a name that comes several times as its first value. */
function compareForm(check: Comparison, wanted: MatchMap, body: Bytes | null, type: string | null): void {
  const fields = body ? decodeForm(toUint8Array(body), type) : "There is no body.";
  if (typeof fields === "string") return check.fail(["body", "form"], `body: expected a form. ${fields}`);
  for (const [name, match] of Object.entries(wanted)) {
    const value = fields.find(([key]) => key === name)?.[1] ?? null;
    check.text(["body", "form", name], match, () =>
      value === null || typeof value === "string" ? value : utf8Decode(value.bytes),
    );
  }
}

/** `type` is the body's `Content-Type`. */
export function compareBody(
  check: Comparison,
  wanted: BodyMatch,
  body: Bytes | null,
  type: string | null,
): void {
  const text = () => body && utf8Decode(body);
  if (typeof wanted === "object" && "form" in wanted) return compareForm(check, wanted.form, body, type);
  if (typeof wanted === "string" || !("json" in wanted)) return check.text(["body"], wanted, text);
  for (const { path, message } of jsonMisfits(wanted.json, text()).slice(0, 10))
    check.fail(["body", "json", ...path], message);
}
