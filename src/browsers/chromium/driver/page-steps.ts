import type { Protocol } from "puppeteer-core";
import type { Step } from "../../../scenario/types.ts";
import { matchesUrlText } from "../../../scenario/url-pattern.ts";
import { act, awaitScript, plain } from "../../driving/page-steps.ts";
import { missing } from "../../driving/view.ts";
import { until } from "../../driving/waiting.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import { evaluate, type Realm, unlessEnded } from "./realms.ts";
import { type BrowserView, isTop } from "./view.ts";

type Response = Protocol.Runtime.EvaluateResponse;

async function thrownBy({ target }: Realm, { exceptionDetails }: Response): Promise<Facts | undefined> {
  if (!exceptionDetails) return undefined;
  const { objectId, className = "Error" } = exceptionDetails.exception ?? {};
  const call = { objectId, functionDeclaration: "function () { return this.name }" };
  const answer = objectId && (await target.use((session) => session.send("Runtime.callFunctionOn", call)));
  return { threw: (answer ? answer.result.value : undefined) ?? className };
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
  if (owner) return act(view, owner, step);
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

export function script(view: BrowserView, step: Step<"eval">, index: number): Promise<Facts> {
  const realm = view.realm(step.in);
  return awaitScript(
    view,
    index,
    realm.target.use(async (session) => {
      const response = await evaluate(realm, session, { expression: step.script, awaitPromise: true });
      const { objectId, value } = response.result;
      if (response.exceptionDetails || step.returns === undefined)
        return (await thrownBy(realm, response)) ?? {};
      if (objectId === undefined) return { returned: value ?? null };
      const functionDeclaration = "function () { return JSON.stringify(this) }";
      const { result } = await session.send("Runtime.callFunctionOn", { objectId, functionDeclaration });
      return { returned: JSON.parse(result.value ?? "null") };
    }),
  );
}
