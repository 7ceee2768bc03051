import type { Navigable } from "../../navigables/records.ts";
import { headerLines } from "../../scenario/bodies.ts";
import type { FetchOptions, Json, Step } from "../../scenario/types.ts";
import { literalPattern } from "../../scenario/url-pattern.ts";
import { patternOf } from "../../session/expect/requests.ts";
import { selectorOfLink } from "../../session/steps/elements.ts";
import { type Cast, call } from "./cast.ts";
import { Inexpressible } from "./inexpressible.ts";
import { markUrls } from "./marks.ts";
import { exportPattern } from "./patterns.ts";
import { cutBody } from "./stage.ts";
import type { PlayableStep } from "./support.ts";

/** One step of a scenario, as a test has it. It is made before the step is carried out. */
export interface Action {
  /** What the test does in its place, for a rehearsal. */
  readonly played: Step | Step[];
  /** Writes the test's line, once the step has been carried out. */
  readonly write: () => string;
}

type Request = Step<"fetch" | "fetchLater" | "sendBeacon">;

const byScript = (step: { in?: string | undefined }, script: string): Step => ({
  verb: "eval",
  in: step.in,
  script,
});

/** A navigation is taken to land on its own URL. `lands` is null if the test cannot hear from a new document yet. */
function landing(
  cast: Cast,
  navigable: Navigable | null | undefined,
  url: string,
): { lands?: string | null } {
  const lands = navigable ? cast.takeArrival(navigable) : null;
  return lands === url.replace(/#.*/, "") ? {} : { lands };
}

function open(cast: Cast, step: Step<"open">): Action {
  const url = cast.url(step.url);
  return {
    played: { ...step, url: cast.stage.url(url) },
    write() {
      const tab = cast.session.names.navigable(undefined);
      return cast.declare(tab, "tab", call("web.open", url, landing(cast, tab, url)));
    },
  };
}

function iframe(cast: Cast, step: Step<"iframe">): Action {
  const { names } = cast.session;
  const parent = cast.actor(names.navigable(step.in));
  const url = cast.url(step.url, names.actor(step.in));
  const { allow, sandbox, referrerPolicy } = step;
  const { containers } = names.document(step.in);
  const count = containers.length;
  return {
    played: { ...step, url: cast.stage.url(url), allow: allow && cast.stage.text(allow) },
    write() {
      const frame = containers[count]?.navigable ?? undefined;
      const name = cast.namesFrames ? step.as : undefined;
      const options = { name, allow, sandbox, referrerPolicy, ...landing(cast, frame, url) };
      return cast.declare(frame, "frame", call(`${parent}.iframe`, url, options));
    },
  };
}

function navigate(cast: Cast, step: Step<"goto" | "navigate">): Action {
  const navigable = cast.session.names.navigable(step.in);
  const { by, replace } = { ...step } as Partial<Step<"navigate">>;
  const byParent = by === "parent" || undefined;
  const actor = (byParent && navigable.container?.document) || navigable.activeDocument;
  cast.actor(actor.navigable);
  const url = cast.url(step.url, actor.environment);
  return {
    played: { ...step, verb: "navigate", url: cast.stage.url(url) },
    write: () =>
      call(`${cast.variable(navigable)}.navigate`, url, {
        byParent,
        replace,
        ...landing(cast, navigable, url),
      }),
  };
}

function traverse(cast: Cast, { verb, tab }: Step<"back" | "forward" | "reload">): Action {
  const line = call(`${cast.actor(cast.session.names.navigable(tab))}.${verb}`);
  return {
    played: byScript({ in: tab }, verb === "reload" ? "location.reload()" : `history.${verb}()`),
    write: () => line,
  };
}

function requestInit(step: Request): object {
  const {
    verb: _verb,
    url: _url,
    in: _in,
    as: _as,
    settle: _settle,
    throws: _throws,
    returns: _returns,
    ...init
  } = {
    ...step,
  } as FetchOptions & { activateAfter?: number; [key: string]: unknown };
  if (/^(?!about:client$)./.test(init.referrer ?? ""))
    throw new Inexpressible('a URL in "referrer" cannot be exported');
  if (!Number.isFinite(init.activateAfter ?? 0))
    throw new Inexpressible('"activateAfter" must be a finite number');
  const { init: added, ...standard } = init;
  return { ...standard, ...(added as object), headers: init.headers && headerLines(init.headers) };
}

function request(cast: Cast, step: Request): Action {
  const { session, stage } = cast;
  const callee = `${cast.actor(session.names.navigable(step.in))}.${step.verb}`;
  const [url, init] = [cast.url(step.url, session.names.actor(step.in)), requestInit(step)];
  const name = "as" in step ? step.as : undefined;
  const body =
    step.verb === "fetchLater" ? cutBody(step.body, stage.url(url).length - url.length) : step.body;
  return {
    played: { ...step, url: stage.url(url), body },
    write() {
      const { threw, returned } = session.completion;
      const line = call(callee, url, init, { throws: threw, returns: returned });
      return name === undefined
        ? line
        : cast.declare(session.names.find(name, ["fetch", "deferred"]), "request", line);
    },
  };
}

function element(
  cast: Cast,
  step: Step<"load" | "link" | "rules">,
  played: Step,
  ...args: unknown[]
): Action {
  const { names } = cast.session;
  const line = call(`${cast.actor(names.navigable(step.in))}.${step.verb}`, ...args);
  return {
    played,
    write: () =>
      step.as === undefined ? line : cast.declare(names.find(step.as, [step.verb]), step.verb, line),
  };
}

function loadOrLink(cast: Cast, step: Step<"load" | "link">): Action {
  const { verb, url: written, in: where, as: _as, settle: _settle, ...attributes } = step;
  const url = cast.url(written, cast.session.names.actor(where));
  const options = verb === "load" ? { element: "img", ...attributes } : attributes;
  return element(cast, step, { ...step, url: cast.stage.url(url) }, url, options);
}

function rules(cast: Cast, step: Step<"rules">): Action {
  const environment = cast.session.names.actor(step.in);
  const resolve = (url: Json) =>
    typeof url === "string" && !url.includes(":") ? cast.url(url, environment) : url;
  const text =
    typeof step.rules === "string"
      ? step.rules
      : JSON.stringify(step.rules, (key, value) =>
          key === "urls" && Array.isArray(value) ? value.map(resolve) : value,
        );
  const marked = markUrls(text);
  const written = typeof step.rules === "string" ? marked : JSON.parse(marked);
  return element(cast, step, { ...step, rules: cast.stage.text(marked) }, written);
}

/** A test's script clicks, so the page gets no pointer events and no user activation. */
function click(cast: Cast, step: Step<"click">): Action {
  const { names } = cast.session;
  const link = names.wasEverBound(step.selector) && names.lookUp(step.selector, ["link"]);
  const navigable = names.navigable(step.in);
  if (link && link.owner.document !== navigable.activeDocument)
    throw new Inexpressible('say with "in" which tab or frame has this link');
  const line = link
    ? call(`${cast.handle(step.selector)}.click`)
    : call(`${cast.actor(navigable)}.click`, step.selector);
  const selector = JSON.stringify(link ? selectorOfLink(step.selector) : step.selector);
  return { played: byScript(step, `document.querySelector(${selector}).click()`), write: () => line };
}

/** A test has the value of a script only from `eval`, whose `let` and `const` do not outlast it. */
function evaluate(cast: Cast, step: Step<"eval">): Action {
  const { session, stage } = cast;
  const navigable = session.names.navigable(step.in);
  const [actor, before, start] = [cast.actor(navigable), navigable.activeDocument, session.ua.now];
  const script = markUrls(step.script);
  return {
    played: { ...step, script: `(0, eval)(${JSON.stringify(stage.text(script))})` },
    write() {
      const { threw, returned = null, isPending } = session.completion;
      if (isPending) throw new Inexpressible("the script's promise does not settle");
      const returns =
        step.returns === undefined || threw ? undefined : JSON.parse(stage.back(JSON.stringify(returned)));
      const leaves = navigable.activeDocument !== before || undefined;
      if (leaves && (returns !== undefined || threw))
        throw new Inexpressible("a test cannot have the result of a script that leaves its page");
      return call(`${actor}.eval`, script, {
        returns,
        throws: threw,
        takes: session.ua.now - start || undefined,
        leaves,
      });
    },
  };
}

function remove(cast: Cast, step: Step<"remove">): Action {
  const frame = cast.session.names.lookUp(step.name, ["navigable"])?.navigable;
  if (frame?.container) cast.actor(frame.container.document.navigable);
  return plain(step, call(`${frame ? cast.variable(frame) : cast.handle(step.name)}.remove`));
}

/** A pattern for the scenario's URLs does not fit the stage's, so a rehearsal names each that is held. */
function release(cast: Cast, step: Step<"release">): Action {
  const line = call("web.release", exportPattern(step.url));
  const held = cast.servedTo(patternOf(step.url)).map(({ request: { url } }) => literalPattern(url.href));
  return { played: [...new Set(held)].map((url) => ({ ...step, url })), write: () => line };
}

function plain(played: Step, line: string): Action {
  return { played, write: () => line };
}

export function actionFor(cast: Cast, step: Exclude<PlayableStep, Step<"expect">>): Action {
  switch (step.verb) {
    case "open":
      return open(cast, step);
    case "iframe":
      return iframe(cast, step);
    case "goto":
    case "navigate":
      return navigate(cast, step);
    case "back":
    case "forward":
    case "reload":
      return traverse(cast, step);
    case "close":
      return plain(step, call(`${cast.actor(cast.session.names.navigable(step.tab))}.close`));
    case "remove":
      return remove(cast, step);
    case "abort":
      return plain(step, call(`${cast.handle(step.name)}.abort`));
    case "load":
    case "link":
      return loadOrLink(cast, step);
    case "rules":
      return rules(cast, step);
    case "click":
      return click(cast, step);
    case "eval":
      return evaluate(cast, step);
    case "fetch":
    case "fetchLater":
    case "sendBeacon":
      return request(cast, step);
    case "wait":
      return plain(step, call("web.wait", step.duration));
    case "release":
      return release(cast, step);
  }
}
