import { types } from "node:util";
import { BadInput } from "../../scenario/bad-input.ts";
import { headerLines } from "../../scenario/bodies.ts";
import type { RouteResponse } from "../../scenario/types.ts";
import { formatDuration } from "../../scenario/units.ts";
import type { Reply } from "./reply.ts";

/** Why a handler's request fails its step. */
export interface HandlerFault {
  readonly message: string;
  /** The frames of the user's code, innermost first. */
  readonly stack: string[];
}

/** The frames above uasim's own call, without those of Node and of packages. */
function ownFrames(error: unknown): string[] {
  const lines = types.isNativeError(error) ? (error.stack ?? "").split("\n") : [];
  const frames = lines.flatMap((line) => /^\s+at (.*)/.exec(line)?.[1] ?? []);
  const end = frames.findIndex((frame) => /^(async )?(keepingCookies|Server\.serveApp)\b/.test(frame));
  return frames
    .slice(0, end < 0 ? undefined : end)
    .filter((frame) => !/node_modules|(^|\()node:/.test(frame));
}

export function thrownFault(what: string, error: unknown): HandlerFault {
  if (error instanceof BadInput) return { message: `${what} has a bad answer: ${error.reason}`, stack: [] };
  return { message: `${what} threw ${String(error)}`, stack: ownFrames(error) };
}

/** Whether a response has a date that is to come by the real clock, and has passed by the virtual one. */
export function goesByRealClock({ headers }: RouteResponse, virtualTime: number): boolean {
  return headerLines(headers).some(([name, value]) => {
    const isCookie = /^set-cookie$/i.test(name) && !/;\s*max-age=/i.test(value);
    const date = isCookie ? /;\s*expires=([^;]*)/i.exec(value)?.[1] : /^(date|expires)$/i.test(name) && value;
    const time = Date.parse(date || "");
    return time > Date.now() - 60_000 && time < virtualTime;
  });
}

export function timeoutMessage(what: string, { head }: Reply, limit: number): string {
  return (
    `${what} did not ${head ? "finish its body" : "answer"} within ${formatDuration(limit)} of real time. ` +
    "The browser waits for each answer, so a handler cannot wait for a later request or for a fake timer. " +
    'To keep a request open, use "hold", "delay" or "longPoll". If it is only slow, raise the option "routeTimeout"'
  );
}
