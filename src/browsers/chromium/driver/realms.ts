import type { CDPSession, Protocol } from "puppeteer-core";
import type { SeenRealm } from "../../driving/view.ts";
import { ignore, within } from "../../driving/waiting.ts";
import { NotObservable, Stalled } from "../../observation.ts";
import { type Description, pageCall } from "../../page-script.ts";
import type { Target } from "./targets.ts";

export interface Realm extends SeenRealm {
  readonly tab: Target;
  /** The tab's page, or a page that it prerenders. */
  readonly page: Target;
  readonly target: Target;
  /** Null for a worker. */
  readonly frame: Protocol.Page.Frame | null;
}

type Place = Pick<Realm, "target" | "frame">;

/** A document whose scripts are off, or that has run none, has no main world until one of its nodes is asked for. */
async function contextOf({ target, frame }: Place, session: CDPSession): Promise<{ contextId?: number }> {
  if (frame === null || frame.id === target.info.targetId) return {};
  if (!target.contexts.has(frame.id)) {
    const { backendNodeId } = await session.send("DOM.getFrameOwner", { frameId: frame.id });
    const { node } = await session.send("DOM.describeNode", { backendNodeId, pierce: true });
    await session.send("DOM.resolveNode", { backendNodeId: node.contentDocument?.backendNodeId });
  }
  const contextId = target.contexts.get(frame.id);
  if (contextId === undefined) throw new Stalled("the browser gives no way into that frame");
  return { contextId };
}

export async function evaluate(
  place: Place,
  session: CDPSession,
  request: Protocol.Runtime.EvaluateRequest,
): Promise<Protocol.Runtime.EvaluateResponse> {
  const context = await contextOf(place, session);
  return session.send("Runtime.evaluate", { allowUnsafeEvalBlockedByCSP: false, ...request, ...context });
}

/** Calls a method of the page script for its value. */
export async function ask<Value>(place: Place, method: string, argument?: object): Promise<Value> {
  const { result, exceptionDetails } = await place.target.use((session) =>
    evaluate(place, session, { expression: pageCall(method, argument), returnByValue: true }),
  );
  if (exceptionDetails) throw new NotObservable(`the page cannot show its ${method}`);
  return result.value;
}

function framesOf({ frame, childFrames = [] }: Protocol.Page.FrameTree): Protocol.Page.Frame[] {
  return [frame, ...childFrames.flatMap(framesOf)];
}

async function realmsOfTarget(tab: Target, page: Target, target: Target): Promise<Realm[]> {
  if (target.hasCrashed || !(target.isRunning || ["page", "iframe"].includes(target.info.type))) return [];
  const frames =
    target.info.type === "worker"
      ? [null]
      : framesOf((await target.use((session) => session.send("Page.getFrameTree"))).frameTree);
  const described = frames.map(async (frame) => {
    const description = await ask<Description>({ target, frame }, "describe").catch(ignore);
    if (description && frame) target.frames.set(frame.id, { frame, named: description.named });
    return description ? [{ tab, page, target, frame, description }] : [];
  });
  return (await Promise.all(described)).flat();
}

/** A process that cannot be asked still tells of its frames' documents and of what they named. */
function realmsAsTold(place: Pick<Realm, "tab" | "page" | "target">, before: readonly Realm[]): Realm[] {
  const known = before.filter(({ target }) => target === place.target);
  if (place.target.info.type === "worker") return known.map((old) => ({ ...old, isStale: true }));
  return [...place.target.frames.values()].flatMap(({ frame, named }) => {
    const old = known.find(
      (realm) => realm.frame?.id === frame.id && realm.frame.loaderId === frame.loaderId,
    );
    // Only the page knows where a tab's response came from.
    if (!old && frame.parentId === undefined && frame.url.startsWith("http")) return [];
    const { name = "", url, urlFragment = "", securityOrigin: origin } = frame;
    const description = {
      name,
      url: url + urlFragment,
      origin,
      source: "network",
      ...old?.description,
      named,
    };
    return { ...place, frame, description, isStale: true };
  });
}

/** Asks every process for its documents and workers, which also waits for the tasks that it has queued. */
export async function realmsOf(
  tabs: readonly Target[],
  before: readonly Realm[],
  limit: number,
): Promise<Realm[]> {
  const read = async (tab: Target, page: Target, target: Target) => {
    const stale = () => realmsAsTold({ tab, page, target }, before);
    if (target.isHeld) return stale();
    const fresh = await within<Realm[] | undefined>(
      limit,
      realmsOfTarget(tab, page, target).catch(() => []),
      ignore,
    );
    if (fresh === undefined) target.ping();
    return fresh ?? stale();
  };
  const found = tabs.flatMap((tab) =>
    tab.children.flatMap((page) => page.withDescendants.map((target) => read(tab, page, target))),
  );
  return (await Promise.all(found)).flat();
}

/** What a step starts can end the prerendered page that it is in, before that has answered. */
export function unlessEnded<Value>({ page, tab }: Realm, answer: Promise<Value>): Promise<Value | undefined> {
  return answer.catch((error) => {
    if (error.name !== "TargetCloseError" || page === tab.page) throw error;
    return undefined;
  });
}
