import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, createEnvironment } from "../agent/environment.ts";
import { type Refusal, refusal } from "../fetch/response.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { aboutBlank, type Url } from "../infra/url.ts";
import { createEntry, type SessionHistoryEntry } from "./history-entries.ts";
import { emptyPolicyContainer, type PolicyContainer } from "./policy-container.ts";
import {
  type Document,
  type DocumentSource,
  documentLifeCycle,
  type Navigable,
  type OpenerPolicy,
} from "./records.ts";
import type { SandboxFlags } from "./sandbox-flags.ts";

/** https://html.spec.whatwg.org/multipage/browsing-the-web.html#navigation-params */
export interface DocumentParams {
  readonly url: Url;
  readonly origin: Origin;
  readonly aboutBaseUrl: Url | null;
  readonly referrer: string;
  readonly source: DocumentSource;
  readonly sandboxFlags: SandboxFlags;
  readonly policyContainer: PolicyContainer;
  readonly openerPolicy: OpenerPolicy;
  /** Null for the initial about:blank, which has no response. */
  readonly headers: HeaderList | null;
  /** Set for an error page. */
  readonly error: Refusal | null;
}

createDocument.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#initialise-the-document-object";
createDocument.omits =
  "Reusing the initial about:blank's Window, origin-keyed agent clusters and cross-origin isolation.";
export function createDocument(
  ua: Agent,
  navigable: Navigable,
  params: DocumentParams,
  timeOrigin = ua.now,
): Document {
  const { url, origin, error } = params;
  const { container, tab } = navigable;
  const environment = createEnvironment({
    id: ua.nextId(),
    kind: "window",
    label: navigable.name,
    origin,
    creationUrl: url.scheme === "about" ? (params.aboutBaseUrl ?? url) : url,
    parent: container?.document.environment ?? null,
    policyContainer: params.policyContainer,
    eventLoop: getOrCreate(tab.group.eventLoops, origin.site, () => ua.runtime.newEventLoop()),
    timeOrigin,
  });
  const document: Document = {
    id: environment.id,
    environment,
    origin,
    navigable,
    state: documentLifeCycle.initial,
    url,
    aboutBaseUrl: params.aboutBaseUrl,
    baseElementUrl: null,
    referrer: params.referrer,
    source: params.source,
    isInitialAboutBlank: params.headers === null,
    isErrorPage: error !== null,
    sandboxFlags: params.sandboxFlags,
    openerPolicy: params.openerPolicy,
    permissionsPolicy: ua.createPermissionsPolicy(container, origin, params.headers),
    containers: [],
    visibility: tab.visibility,
    notRestoredReason: error && refusal("bfcache-error-page"),
    bfcacheStay: null,
    changedCookie: null,
    isUnloading: false,
    isFreezing: false,
    isCompletelyLoaded: params.headers === null,
    willDeclarativelyRefresh: false,
    hasStickyActivation: false,
    lastActivationTimestamp: Number.NEGATIVE_INFINITY,
    afterLoad: [],
    loadController: null,
    arrival: null,
    activationStart: null,
    quotaGrant: "none",
    preloads: null,
    speculativeFetches: null,
    manifestUrl: null,
    memoryCache: ua.settings.memoryCache ? ua.obtainMemoryCache(navigable, origin) : null,
    speculation: null,
  };
  environment.document = document;
  logCreation(ua, document, error);
  ua.potentiallyFreeDeferredFetchQuota(document);
  return document;
}

function logCreation(ua: Agent, document: Document, error: Refusal | null): void {
  ua.emit({
    type: "document-created",
    document: document.id,
    navigable: document.navigable.id,
    url: document.url,
    origin: document.origin,
    isInitialAboutBlank: document.isInitialAboutBlank,
    error: error?.reason ?? null,
    detail: error?.detail ?? "",
    features: document.permissionsPolicy.allowed,
  });
}

createInitialAboutBlank.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#creating-a-new-browsing-context";
export function createInitialAboutBlank(
  ua: Agent,
  navigable: Navigable,
  creator: Document | null,
  step: number,
): void {
  const sandboxFlags = ua.creationSandboxFlags(navigable);
  const creatorTop = creator?.navigable.tab.navigable.activeDocument;
  const inheritsOpenerPolicy = creator && creatorTop && isSameOrigin(creator.origin, creatorTop.origin);
  const document = ua.createDocument(navigable, {
    url: aboutBlank,
    origin: creator === null || sandboxFlags.has("origin") ? ua.newOpaqueOrigin() : creator.origin,
    aboutBaseUrl: creator && apiBaseUrl(creator.environment),
    referrer: creator?.url.href ?? "",
    source: "network",
    sandboxFlags,
    policyContainer: creator?.environment.policyContainer ?? emptyPolicyContainer,
    openerPolicy: inheritsOpenerPolicy ? creatorTop.openerPolicy : "unsafe-none",
    headers: null,
    error: null,
  });
  if (creator?.environment.activeServiceWorker)
    ua.setUpServiceWorkerClient(document.environment, null, creator.environment);
  const entry = createEntry(aboutBlank, creator?.environment ?? null);
  entry.step = step;
  navigable.entries.push(entry);
  ua.activateHistoryEntry(navigable, entry, document);
}

activateHistoryEntry.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#activate-history-entry";
export function activateHistoryEntry(
  ua: Agent,
  navigable: Navigable,
  entry: SessionHistoryEntry,
  document: Document,
): void {
  entry.documentState.document = document;
  entry.documentState.group = navigable.tab.group;
  navigable.activeEntry = entry;
  navigable.activeDocument = document;
  ua.emit({
    type: "document-activated",
    document: document.id,
    navigable: navigable.id,
    url: document.url,
    source: document.source,
  });
}
