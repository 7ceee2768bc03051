import { quote } from "../../scenario/bad-input.ts";
import { closest } from "../../scenario/suggest.ts";
import type { Step } from "../../scenario/types.ts";
import { splitRouteKey } from "../../scenario/url-pattern.ts";
import type { Session } from "../session.ts";
import type { Doubt } from "./doubts.ts";

const common = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

/** From https://www.iana.org/assignments/http-methods/, with a few that are in wide use. */
const registered = new Set([
  ...common,
  ...`ACL BIND CHECKIN CHECKOUT CONNECT COPY LABEL LINK LOCK MERGE MKCALENDAR MKCOL MOVE PROPFIND PROPPATCH PURGE
  QUERY REBIND REPORT SEARCH TRACE TRACK UNBIND UNLINK UNLOCK UPDATE`.split(/\s+/),
]);

/** The methods that a step looks for in requests. */
function soughtBy(step: Step): (string | undefined)[] {
  if (step.verb !== "expect") return [];
  if (step.that.subject === "order") return step.that.requests.map((key) => splitRouteKey(key).method);
  return step.that.subject === "request" ? [step.that.method] : [];
}

/** Methods that are no known ones, where they are close to one or nothing used them. */
export function doubtMethods({ routes, steps, traffic }: Session): Doubt[] {
  const used = new Set([...traffic.fetches.values()].map(({ started }) => started.method));
  const judged = new Set<string>();
  const judge = (index: number, method: string | undefined, where: string, isSought: boolean): Doubt[] => {
    if (method === undefined || judged.has(where + method)) return [];
    judged.add(where + method);
    const doubt = (text: string): Doubt[] => [{ index, reason: "unknown-method", text: where + text }];
    const upper = method.toUpperCase();
    if (isSought && (used.has(method) || used.has(upper))) return [];
    const other = isSought && [...used].find((sent) => sent.toUpperCase() === upper);
    if (other)
      return doubt(`${quote(method)} does not match ${quote(other)}, which a browser sends as it is written`);
    if (registered.has(upper)) return [];
    const meant = closest(method, common);
    if (meant) return doubt(`${quote(method)} is no known method; did you mean ${quote(meant)}?`);
    const hint = "name one method, or none for any";
    return isSought ? doubt(`${quote(method)} is no known method, and nothing used it; ${hint}`) : [];
  };
  return [
    ...routes.flatMap(({ method }) => judge(0, method, "in a route's key, ", true)),
    ...steps.flatMap((step, index) => [
      ...("method" in step ? judge(index, step.method, "", false) : []),
      ...soughtBy(step).flatMap((method) => judge(index, method, "in this expectation, ", true)),
    ]),
  ];
}
