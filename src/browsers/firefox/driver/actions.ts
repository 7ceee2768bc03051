import type { BrowsingContext } from "webdriver-bidi-protocol";
import type { Step } from "../../../scenario/types.ts";
import { matchesUrlText } from "../../../scenario/url-pattern.ts";
import { act, awaitScript, plain } from "../../driving/page-steps.ts";
import type { Actions } from "../../driving/run.ts";
import { missing } from "../../driving/view.ts";
import { ignore, within } from "../../driving/waiting.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { pageCall } from "../../page-script.ts";
import { input, point } from "./input.ts";
import { crash, evict, reload, traverse } from "./tab-controls.ts";
import type { FirefoxView, Realm } from "./view.ts";

const wait = "none" as BrowsingContext.ReadinessState;

/** These commands answer only once the server has, which it may never do. */
function start(view: FirefoxView, command: Promise<unknown>): Promise<void> {
  return within(200 * view.slowness, command.then(ignore, ignore), ignore);
}

async function createTab(view: FirefoxView, beside?: string): Promise<string> {
  const type = (beside === undefined ? "window" : "tab") as BrowsingContext.CreateType;
  const created = { type, referenceContext: beside, userContext: view.userContext };
  return (await view.connection.send("browsingContext.create", created)).context;
}

/** The first tab goes in the window that is there already. A window of its own lets each later one stay visible. */
async function open(view: FirefoxView, { url, as }: Step<"open">): Promise<void> {
  const name = as ?? (view.opened.length === 0 || view.hasLost("tab") ? "tab" : undefined);
  const { contexts } = await view.connection.send("browsingContext.getTree", { maxDepth: 0 });
  const context = await createTab(view, view.tabs.length === 0 ? contexts[0]?.context : undefined);
  view.opened.push(context);
  view.bind(name, context);
  await start(view, view.connection.send("browsingContext.navigate", { context, url, wait }));
}

async function setVisibility(view: FirefoxView, { verb, tab }: Step<"hide" | "show">): Promise<void> {
  const context = view.tab(tab);
  if (verb === "hide" && !view.covers.has(context)) view.covers.set(context, await createTab(view, context));
  const front = verb === "hide" ? (view.covers.get(context) as string) : context;
  await view.connection.send("browsingContext.activate", { context: front });
}

/** Calls a function on a frame's element, in the document that holds it. */
async function withElement(view: FirefoxView, { context, parent }: Realm, body: string): Promise<void> {
  const locator = { type: "context", value: { context } } as const;
  const target = { context: parent ?? missing("the frame's parent") };
  const { nodes } = await view.connection.send("browsingContext.locateNodes", { ...target, locator });
  await view.connection.send("script.callFunction", {
    functionDeclaration: `(element) => { ${body} }`,
    arguments: [{ sharedId: nodes[0]?.sharedId ?? "" }],
    target,
    awaitPromise: false,
  });
}

function byName(view: FirefoxView, step: Step<"abort" | "remove">): Promise<Facts | void> {
  const owner = view.ownerOf(step.name);
  if (owner) return act(view, owner, step);
  if (step.verb === "abort") throw new NotObservable("no script can run in that fetch's document");
  return withElement(view, view.realm(step.name), "element.remove()");
}

async function iframe(view: FirefoxView, step: Step<"iframe">): Promise<void> {
  const made = await view.evaluate(view.realm(step.in), `${pageCall("iframe", step)}.contentWindow`);
  if (made.type === "success" && made.result.type === "window") view.bind(step.as, made.result.value.context);
}

/** Looks again and again, since the server does not see a window open. */
async function lookFor<Found>(view: FirefoxView, find: () => Found | undefined): Promise<Found | undefined> {
  for (let looks = 0; looks < 20 * view.slowness && find() === undefined; looks++) {
    await view.timetable.sleep(100);
    await view.look();
  }
  return find();
}

async function popup(view: FirefoxView, step: Step<"popup">, index: number): Promise<Facts> {
  const before = view.tabs;
  const facts = await plain(view, step, index);
  const tab = await lookFor(view, () => view.tabs.find((tab) => !before.includes(tab)));
  if (tab) view.bind(step.as, tab);
  return facts;
}

async function name(view: FirefoxView, step: Step<"name">): Promise<void> {
  if (step.of !== "popup") throw new NotObservable(`no script can be run in a ${step.of} of Firefox's`);
  const fits = ({ context, tab, description }: Realm) =>
    context === tab &&
    !view.opened.includes(tab) &&
    matchesUrlText(step.url ?? "*", description.url.replace(/#.*/, ""));
  view.bind(step.name, ((await lookFor(view, () => view.realms.findLast(fits))) ?? missing(step.name)).tab);
}

/** BiDi cannot report a rejection whose error has no stack, so the page waits for the promise itself. */
async function script(view: FirefoxView, realm: Realm, step: Step<"eval">): Promise<Facts> {
  const answer = await view.evaluate(realm, step.script);
  const hasThrown = answer.type !== "success";
  const outcome = `async (value) => {
    try {
      ${hasThrown ? "throw value" : "value = await value"};
    } catch (error) {
      return JSON.stringify({ threw: error?.name ?? "Error" });
    }
    return JSON.stringify(${step.returns === undefined ? "{}" : "{ returned: value ?? null }"});
  }`;
  const facts = await view.call<Facts>(
    realm,
    outcome,
    hasThrown ? answer.exceptionDetails.exception : answer.result,
  );
  return step.returns === undefined || facts?.threw ? { ...facts } : { returned: null, ...facts };
}

export const actions: Actions<FirefoxView> = {
  open,
  goto: (view, { in: name, url }) =>
    start(view, view.connection.send("browsingContext.navigate", { context: view.tab(name), url, wait })),
  reload,
  evict,
  crash,
  async close(view, { tab }) {
    await view.connection.send("browsingContext.close", { context: view.tab(tab), promptUnload: true });
  },
  back: traverse,
  forward: traverse,
  hide: setVisibility,
  show: setVisibility,
  click: point,
  hover: point,
  press: point,
  fill: input,
  select: input,
  check: input,
  key: input,
  iframe,
  worker(view, step, index) {
    if (step.as !== undefined) view.workers.add(step.as);
    return plain(view, step, index);
  },
  navigate: (view, step, index) =>
    step.by === "parent"
      ? withElement(view, view.realm(step.in), `element.src = ${JSON.stringify(step.url)}`)
      : plain(view, step, index),
  popup,
  remove: byName,
  abort: byName,
  name,
  eval: (view, step, index) => awaitScript(view, index, script(view, view.realm(step.in), step)),
};
