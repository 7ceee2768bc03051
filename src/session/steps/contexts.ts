import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { parseUrl, type Url } from "../../infra/url.ts";
import { because } from "../../log/notes.ts";
import type { Navigable } from "../../navigables/records.ts";
import { type Document, inclusiveDescendantDocuments } from "../../navigables/records.ts";
import type { Step } from "../../scenario/types.ts";
import { matchesUrl } from "../../scenario/url-pattern.ts";
import { patternOf } from "../expect/requests.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { Handle, NavigableHandle } from "../handles.ts";
import type { Session } from "../session.ts";

function parseOrThrow(text: string, client: Environment): Url {
  const url = parseUrl(text, apiBaseUrl(client));
  if (url === null) throw new WebException("SyntaxError", "invalid-url", `"${text}" is not a URL`);
  return url;
}

function navigate({ ua, names, elements }: Session, step: Step<"navigate">): void {
  const source = names.document(step.in);
  const { navigable } = source;
  if (step.by === "parent") {
    if (navigable.container === null) throw new BadStep('a tab has no parent; name a frame with "in"', "by");
    elements.setFrameSource(ua, navigable, step.url);
    return;
  }
  const start = (): void =>
    step.replace
      ? ua.navigate(navigable, parseOrThrow(step.url, source.environment), {
          source,
          historyHandling: "replace",
        })
      : ua.locationAssign(navigable, source, step.url);
  const { page } = source.environment;
  if (page?.runAsScript) page.runAsScript(start);
  else start();
}

function popup({ ua, names }: Session, step: Step<"popup">): StepCheck | undefined {
  const source = names.document(step.in);
  const url = step.url === "" ? null : parseOrThrow(step.url, source.environment);
  const navigable = ua.openWindow(source, url, { noopener: step.noopener });
  if (navigable === null)
    return step.as === undefined
      ? undefined
      : failed("popup", "no popup opened", because("", "sandbox-popup"));
  names.bind(step.as, { kind: "navigable", navigable });
  return undefined;
}

function worker({ ua, names, elements }: Session, step: Step<"worker">): void {
  const owner = names.actor(step.in);
  const name = step.as ?? ua.nextName("worker");
  const firstId = ua.nextId();
  parseOrThrow(step.url, owner);
  elements.startWorker(ua, owner, step.url, name);
  names.bind(step.as, {
    kind: "worker",
    owner,
    find: () => owner.workers.find(({ id, label }) => id > firstId && label === name) ?? null,
  });
}

interface Candidate {
  id: number;
  url: Url;
  handle: Handle;
}

function workersOf(owner: Environment): Candidate[] {
  return owner.workers.flatMap((worker): Candidate[] => [
    {
      id: worker.id,
      url: worker.creationUrl,
      handle: { kind: "worker", owner, find: () => (worker.activity === "gone" ? null : worker) },
    },
    ...workersOf(worker),
  ]);
}

class PrerenderedPage implements NavigableHandle {
  readonly kind = "navigable";
  readonly #first: Navigable;

  constructor(first: Navigable) {
    this.#first = first;
  }

  get navigable(): Navigable {
    return this.#first.activeDocument.navigable;
  }
}

function pageOf({ navigable, url }: Document): Candidate {
  const handle = new PrerenderedPage(navigable);
  return { id: navigable.id, url: navigable.ongoingNavigation?.entry.url ?? url, handle };
}

function candidates({ ua, names }: Session, kind: Step<"name">["of"]): Candidate[] {
  const documents = ua.tabs.map(({ navigable }) => navigable.activeDocument);
  if (kind === "worker")
    return documents
      .flatMap((top) => inclusiveDescendantDocuments(top))
      .flatMap(({ environment }) => workersOf(environment));
  if (kind === "prerender")
    return documents.filter(({ navigable }) => navigable.tab.prerender !== null).map(pageOf);
  return documents
    .filter(({ navigable }) => navigable.tab.prerender === null && !names.opened.includes(navigable))
    .map(pageOf);
}

function name(session: Session, step: Step<"name">): void {
  const pattern = patternOf(step.url ?? "*");
  const matches = candidates(session, step.of).filter(({ url }) =>
    matchesUrl(pattern, url.hrefWithoutFragment),
  );
  const newest = matches.sort((a, b) => a.id - b.id).at(-1);
  if (!newest)
    throw new BadStep(
      `there is no ${step.of}${step.url === undefined ? "" : ` at ${step.url}`} to name`,
      "of",
    );
  session.names.bind(step.name, newest.handle);
}

export const contextVerbs = { navigate, popup, worker, name };
