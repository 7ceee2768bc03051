import { headerLines } from "../../scenario/bodies.ts";
import type { Step } from "../../scenario/types.ts";
import { type Prepared, prepareCall } from "../input-script.ts";
import { type Facts, NotObservable } from "../observation.ts";
import { pageCall } from "../page-script.ts";
import type { SeenRealm, View } from "./view.ts";
import { ignore, within } from "./waiting.ts";

type Plain = Step<
  | "fetch"
  | "fetchLater"
  | "sendBeacon"
  | "load"
  | "link"
  | "rules"
  | "worker"
  | "register"
  | "update"
  | "unregister"
  | "navigate"
  | "popup"
>;

/** Does what a page's script would. */
export async function act(view: View, realm: SeenRealm, step: Step, extra: object = {}): Promise<Facts> {
  const call = pageCall(step.verb, { ...step, ...extra });
  const expression = `(() => { try { return { returned: ${call} } } catch ({ name }) { return { threw: name } } })()`;
  return (await view.run<Facts>(realm, expression, step.verb !== "sendBeacon")) ?? {};
}

export function plain(view: View, step: Plain, index: number): Promise<Facts> {
  if (step.verb === "load" && step.destination !== undefined)
    throw new NotObservable("a page cannot choose a fetch's destination");
  const headers = "headers" in step ? headerLines(step.headers) : undefined;
  const activateAfter = step.verb === "fetchLater" ? view.timetable.activateAfter(index, step) : undefined;
  return act(view, view.realm(step.in), step, { index, headers, activateAfter });
}

/** Waits for the end of an `eval` step's script, while the server's clock keeps up with the real one. */
export async function awaitScript(view: View, index: number, answered: Promise<Facts>): Promise<Facts> {
  const { web, timetable } = view;
  const [start, from, to] = [performance.now(), web.now, timetable.timeAfter(index)];
  const ticker = setInterval(
    () => web.advanceTo(Math.min(to, Math.ceil(from + performance.now() - start))),
    10,
  );
  const limit = Math.min(to - from, 10_000) + 3000 * view.slowness;
  const facts = await within<Facts | undefined>(
    limit,
    answered.catch(() => ({})),
    ignore,
  );
  clearInterval(ticker);
  if (facts === undefined && to - from > 10_000)
    throw new NotObservable("the script takes too long in real time");
  web.advanceTo(to);
  return facts ?? { settled: false };
}

/** A browser's real input, for one document. */
export interface Hands {
  press(chord: string): Promise<void>;
  type(text: string): Promise<unknown>;
  click(selector: string): Promise<Facts>;
}

/** Text and keys are real input. A choice from a menu that the browser draws is made by script, with the same events. */
export async function enterInput(
  view: View,
  step: Step<"fill" | "select" | "check" | "key">,
  hands: Hands,
): Promise<Facts> {
  const realm = view.realm(step.in);
  const selector = step.verb === "key" ? step.target : step.selector;
  if (step.verb === "key" && step.value === undefined) return hands.press(selector).then(() => ({}));
  const prepare = () => view.run<Prepared>(realm, prepareCall({ ...step, selector }));
  const state = await prepare();
  if (state !== "ready") return state === "done" ? {} : { failed: true };
  if (step.verb === "check") {
    const facts = await hands.click(selector);
    return facts.failed || (await prepare().catch(ignore)) === "ready" ? { failed: true } : {};
  }
  if (step.verb === "key" || step.value === "") await hands.press(String(step.value || "Delete"));
  else await hands.type(String(step.value));
  return {};
}
