import { WebException } from "../agent/errors.ts";
import { type Facts, factsOf, type Prediction } from "../browsers/observation.ts";
import { responseUrl } from "../fetch/response.ts";
import { utf8Decode } from "../infra/bytes.ts";
import { urlOf, withoutCredentials } from "../infra/url.ts";
import type { Model } from "../model.ts";
import type { Document } from "../navigables/records.ts";
import { requestReport } from "../runner/result.ts";
import { runInModel } from "../runner/run.ts";
import type { Expectation, Scenario, Step } from "../scenario/types.ts";
import type { Handle } from "../session/handles.ts";
import type { Session, SessionOptions } from "../session/session.ts";

/** Gives a name to each fetch and load that has none, so that what becomes of it is compared too. */
export function withNames(scenario: Scenario): Scenario {
  const steps = scenario.steps.map((step, index) =>
    step.verb === "fetch" || step.verb === "fetchLater" || step.verb === "load"
      ? { ...step, as: step.as ?? `#${index + 1}` }
      : step,
  );
  return { ...scenario, steps };
}

/** The names whose documents are compared: those that steps give, and those that they use. */
export function documentNames({ steps }: Scenario): string[] {
  const names = steps.flatMap((step) => {
    if (step.verb === "expect") return step.that.subject === "document" ? [step.that.name] : [];
    return ["open", "iframe", "popup"].includes(step.verb) && "as" in step && step.as ? [step.as] : [];
  });
  return [...new Set(["tab", ...names])];
}

function documentFacts(name: string, document: Document): Facts {
  if (document.state === "destroyed") return {};
  // Browsers keep an error page's address to themselves, and the initial about:blank comes from nowhere.
  if (document.isErrorPage) return factsOf("document", name, { url: "an error page" });
  const hasSource = document.url.href.startsWith("http") && document.navigable.container === null;
  return factsOf("document", name, {
    url: withoutCredentials(document.url).href,
    source: hasSource ? document.source : undefined,
  });
}

function handleFacts(name: string, handle: Handle | undefined): Facts {
  if (handle === undefined || handle.kind === "navigable" || handle.owner.activity !== "running") return {};
  // The model does not decode what an element loads, so only an expectation compares whether that went well.
  if (handle.kind === "load") return factsOf("load", name, { finished: handle.element.state !== "pending" });
  if (handle.kind === "deferred") return factsOf("deferred", name, { activated: handle.record?.activated });
  if (handle.kind !== "fetch") return {};
  const { state, error, response, body } = handle;
  const isOpaque = response?.type.startsWith("opaque");
  return factsOf("fetch", name, {
    state,
    error: error instanceof WebException ? error.name : undefined,
    status: response?.status,
    type: response?.type,
    url: response ? (responseUrl(response)?.hrefWithoutFragment ?? "") : undefined,
    redirected: response ? !isOpaque && response.urlList.length > 1 : undefined,
    length: body ? utf8Decode(body).length : undefined,
  });
}

function standingFacts({ names }: Session, scenario: Scenario): Facts {
  const documents = documentNames(scenario).map((name) => {
    const document = names.lookUp(name, ["navigable"])?.navigable.activeDocument;
    return document ? documentFacts(name, document) : {};
  });
  const handles = scenario.steps.flatMap((step) =>
    "as" in step && step.as
      ? [handleFacts(step.as, names.lookUp(step.as, ["fetch", "deferred", "load"]))]
      : [],
  );
  return Object.assign({}, ...documents, ...handles);
}

function quotaFacts({ ua, names }: Session, wanted: Expectation<"quota">): Facts {
  const origin = wanted.origin === undefined ? null : urlOf(wanted.origin).origin;
  return { quota: ua.availableDeferredFetchQuota(names.document(wanted.in), origin) };
}

function resultFacts(session: Session, step: Step, index: number): Facts {
  const hasFailed = session.failures.at(-1)?.index === index;
  if (step.verb === "expect" && step.that.subject === "quota") return quotaFacts(session, step.that);
  if (step.verb === "expect") return { holds: !hasFailed };
  const { threw, returned, isPending } = session.completion;
  if (isPending) return { settled: false };
  if (threw !== undefined) return { threw };
  if (step.verb === "sendBeacon" || (step.verb === "eval" && step.returns !== undefined))
    return { returned: returned ?? null };
  return hasFailed &&
    ["back", "forward", "click", "hover", "press", "fill", "select", "check", "key"].includes(step.verb)
    ? { failed: true }
    : {};
}

/** Runs a scenario in the model, and notes after each step what a real browser should show. */
export function predict(
  scenario: Scenario,
  model: Model,
  options: Pick<SessionOptions, "scheduler"> = {},
): { session: Session; predictions: Prediction[] } {
  const predictions: Prediction[] = [];
  const afterStep = (session: Session, step: Step, index: number) => {
    predictions.push({
      time: session.ua.now,
      requests: session.traffic.served.map(requestReport),
      facts: { ...standingFacts(session, scenario), ...resultFacts(session, step, index) },
    });
  };
  return { session: runInModel(scenario, model, { ...options, afterStep }).session, predictions };
}
