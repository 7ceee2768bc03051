import * as z from "zod/mini";
import type { FieldsOf } from "./form.ts";
import {
  body,
  checked,
  convert,
  duration,
  oneOrMany,
  options,
  type Schema,
  text,
  textMatch,
  wholeNumber,
} from "./values.ts";

const line = checked(text, (value) => /[\r\n]/.test(value) && "this cannot hold a line break");
const eventFields = { data: text, type: line, id: line, retry: duration };
export type PushedEvent = FieldsOf<typeof eventFields>;

const closeCode = checked(wholeNumber(1000, 4999), (code) =>
  (code < 3000 && code > 1014) || (code >= 1004 && code <= 1006)
    ? `no server may send the close code ${code}; to break the connection, write "fail: true"`
    : false,
);

/** What a server does to an open stream or WebSocket, in this order. */
export const pushFields = {
  body,
  event: z.union([options(eventFields), convert(text, (data): PushedEvent => ({ data }))]),
  end: z.union([z.literal(true), closeCode]),
  reason: checked(
    text,
    (value) => Buffer.byteLength(value) > 123 && "a close reason may have 123 bytes at most",
  ),
  fail: z.literal(true),
};
export type Push = FieldsOf<typeof pushFields>;

const every = checked(duration, (time) => time < 1 && '"every" must be 1ms or more');
const plannedFields = { on: textMatch, echo: z.literal(true), after: duration, every, ...pushFields };
/** A push in a route, with what sets it off. */
export type PlannedPush = FieldsOf<typeof plannedFields>;

/** Why a push cannot be made to that kind of connection. */
export function pushFault(push: PlannedPush, kind: "stream" | "socket"): string | false {
  const has = (key: keyof PlannedPush) => push[key] !== undefined;
  if (!(["body", "event", "echo", "end", "fail"] as const).some(has))
    return `there is nothing to do; give "body", ${kind === "stream" ? '"event"' : '"echo"'}, "end" or "fail"`;
  if (has("end") && has("fail")) return 'a connection either has an "end" or "fail"s';
  if (has("reason") && !has("end")) return 'a "reason" goes with "end"';
  if (kind === "socket")
    return has("event") && 'an "event" is for an event stream; a WebSocket takes a "body"';
  if (has("on") || has("echo")) return 'a stream gets no messages; for a WebSocket, write "socket"';
  return (
    (typeof push.end === "number" || has("reason")) && 'only a WebSocket has a close code; write "end: true"'
  );
}

/** A route's `stream` or `socket`. */
export function plannedPushes(kind: "stream" | "socket"): Schema<PlannedPush[]> {
  return z.union([
    convert(z.literal(true), (): PlannedPush[] => []),
    oneOrMany(checked(options(plannedFields), (push) => pushFault(push, kind))),
  ]);
}
