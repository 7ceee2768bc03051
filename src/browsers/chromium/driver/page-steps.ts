import type { Protocol } from "puppeteer-core";
import { headerLines } from "../../../scenario/bodies.ts";
import type { Step } from "../../../scenario/types.ts";
import { matchesUrlText } from "../../../scenario/url-pattern.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import { evaluate, type Realm, within } from "./realms.ts";
import { ignore, until } from "./targets.ts";
import { type BrowserView, isTop, missing } from "./view.ts";

type Response = Protocol.Runtime.EvaluateResponse;
type Plain = Step<
  "fetch" | "fetchLater" | "sendBeacon" | "load" | "link" | "rules" | "worker" | "navigate" | "popup"
>;

async function thrownBy({ target }: Realm, { exceptionDetails }: Response): Promise<Facts | undefined> {
  if (!exceptionDetails) return undefined;
  const { objectId, className = "Error" } = exceptionDetails.exception ?? {};
  const call = { objectId, functionDeclaration: "function () { return this.name }" };
  const answer = objectId && (await target.use((session) => session.send("Runtime.callFunctionOn", call)));
  return { threw: (answer ? answer.result.value : undefined) ?? className };
}

/** What a step starts can end the prerendered page that it is in, before that has answered. */
function unlessEnded<Value>({ page, tab }: Realm, answer: Promise<Value>): Promise<Value | undefined> {
  return answer.catch((error) => {
    if (error.name !== "TargetCloseError" || page === tab.page) throw error;
    return undefined;
  });
}

/** Does what a page's script would, with no user gesture. */
async function act(realm: Realm, step: Step, extra: object = {}): Promise<Facts> {
  const call = pageCall(step.verb, { ...step, ...extra });
  const expression = `try { ({ returned: ${call} }) } catch ({ name }) { ({ threw: name }) }`;
  const answer = realm.target.use((session) => evaluate(realm, session, { expression, returnByValue: true }));
  return (await (step.verb === "sendBeacon" ? answer : unlessEnded(realm, answer)))?.result.value ?? {};
}

export function plain(view: BrowserView, step: Plain, index: number): Promise<Facts> {
  if (step.verb === "load" && step.destination !== undefined)
    throw new NotObservable("a page cannot choose a fetch's destination");
  const headers = "headers" in step ? headerLines(step.headers) : undefined;
  const activateAfter = step.verb === "fetchLater" ? view.timetable.activateAfter(index, step) : undefined;
  return act(view.realm(step.in), step, { index, headers, activateAfter });
}

/** Calls a function on a frame's element, in the document that holds it. */
async function withElement(
  view: BrowserView,
  { frame }: Realm,
  source: string,
  value?: string,
): Promise<void> {
  const { target } =
    view.realms.find((realm) => realm.frame && realm.frame.id === frame?.parentId) ?? missing(frame?.name);
  await target.use(async (session) => {
    const { backendNodeId } = await session.send("DOM.getFrameOwner", { frameId: frame?.id ?? "" });
    const { object } = await session.send("DOM.resolveNode", { backendNodeId });
    const call = { objectId: object.objectId, functionDeclaration: source, arguments: [{ value }] };
    await session.send("Runtime.callFunctionOn", call);
  });
}

export function navigate(view: BrowserView, step: Step<"navigate">, index: number): Promise<Facts | void> {
  if (step.by !== "parent") return plain(view, step, index);
  return withElement(view, view.realm(step.in), "function (url) { this.src = url }", step.url);
}

export function byName(view: BrowserView, step: Step<"abort" | "remove">): Promise<Facts | void> {
  const owner = view.ownerOf(step.name);
  if (owner) return act(owner, step);
  if (step.verb === "abort") throw new NotObservable("no script can run in that fetch's document");
  return withElement(view, view.realm(step.name), "function () { this.remove() }");
}

export async function iframe(view: BrowserView, step: Step<"iframe">): Promise<void> {
  const realm = view.realm(step.in);
  const inserted = realm.target.use(async (session) => {
    const { result } = await evaluate(realm, session, { expression: pageCall("iframe", step) });
    const { node } = await session.send("DOM.describeNode", { objectId: result.objectId });
    if (node.frameId) view.bind(step.as, node.frameId);
  });
  await unlessEnded(realm, inserted);
}

export async function popup(view: BrowserView, step: Step<"popup">, index: number): Promise<Facts> {
  // A page that is prerendered for a new tab has that tab already.
  const shown = () => view.tabs.all.filter(({ page }) => page);
  const before = shown();
  const facts = await plain(view, step, index);
  const tab = await until(() => shown().find((tab) => !before.includes(tab)), 500 * view.slowness);
  if (tab) view.bind(step.as, tab);
  return facts;
}

export async function name(view: BrowserView, step: Step<"name">): Promise<void> {
  const isOfKind = {
    worker: ({ frame }: Realm) => frame === null,
    prerender: (realm: Realm) => isTop(realm) && realm.page !== realm.tab.page,
    popup: (realm: Realm) =>
      isTop(realm) && realm.page === realm.tab.page && !view.opened.includes(realm.tab),
  }[step.of];
  const fits = ({ description }: Realm) =>
    matchesUrlText(step.url ?? "*", description.url.replace(/#.*/, ""));
  const find = () => view.realms.filter(isOfKind).findLast(fits);
  // The server does not see a page or a worker start, so nothing has waited for that yet.
  for (let looks = 0; looks < 10 * view.slowness && !find(); looks++) {
    await view.timetable.sleep(100);
    await view.look();
  }
  const { tab, target } = find() ?? missing(step.name);
  view.bind(step.name, step.of === "popup" ? tab : target.info.targetId);
}

/** The script's value is awaited while the server's clock keeps up with the real one. */
export async function script(view: BrowserView, step: Step<"eval">, index: number): Promise<Facts> {
  const realm = view.realm(step.in);
  const { web, timetable } = view;
  const [start, from, to] = [performance.now(), web.now, timetable.timeAfter(index)];
  const ticker = setInterval(
    () => web.advanceTo(Math.min(to, Math.ceil(from + performance.now() - start))),
    10,
  );
  const answered = realm.target.use(async (session) => {
    const response = await evaluate(realm, session, { expression: step.script, awaitPromise: true });
    const { objectId, value } = response.result;
    if (response.exceptionDetails || step.returns === undefined)
      return (await thrownBy(realm, response)) ?? {};
    if (objectId === undefined) return { returned: value ?? null };
    const functionDeclaration = "function () { return JSON.stringify(this) }";
    const { result } = await session.send("Runtime.callFunctionOn", { objectId, functionDeclaration });
    return { returned: JSON.parse(result.value ?? "null") };
  });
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
