// Fetching a service worker's script, and the scripts that it imports.
import type { Agent } from "../agent/agent.ts";
import { present, type WebException } from "../agent/errors.ts";
import { reasons } from "../agent/reasons.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import type { LoadResult } from "../fetch/elements.ts";
import { createRequest, type Request } from "../fetch/request.ts";
import { isOkStatus, networkError, refusal, unfiltered } from "../fetch/response.ts";
import { areBytesEqual, noBytes, utf8Decode } from "../infra/bytes.ts";
import { isJavaScriptEssence } from "../infra/mime.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl, type Url, urlOf } from "../infra/url.ts";
import { jobError, logNote } from "./notes.ts";
import { isStale, type Job, type Registration, type ServiceWorker, type UpdateViaCache } from "./records.ts";

/** The variables that Update shares with its fetch hook. */
export interface UpdateCheck {
  readonly job: Job;
  readonly registration: Registration;
  readonly newestWorker: ServiceWorker | null;
  readonly updatedResourceMap: Map<string, LoadResult>;
  /** The job's mode, or else the registration's. */
  readonly updateViaCache: UpdateViaCache;
  hasUpdatedResources: boolean;
}

/** Starts the fetch at once, and gives the steps that wait for all of its body. */
function startLoad(ua: Agent, request: Request): Steps<LoadResult> {
  const load: { result: LoadResult | null; readonly ended: Signal } = { result: null, ended: new Signal() };
  ua.fetch(request, {
    useParallelQueue: true,
    processResponseConsumeBody(response, body) {
      load.result =
        body === "failure"
          ? { ok: false, response: networkError("body-broken"), body: noBytes }
          : { ok: isOkStatus(unfiltered(response).status), response, body: body ?? noBytes };
      load.ended.fire();
    },
  });
  return resultOf(load);
}

function* resultOf(load: { result: LoadResult | null; readonly ended: Signal }): Steps<LoadResult> {
  while (load.result === null) yield load.ended;
  return load.result;
}

function essenceOf(ua: Agent, { response }: LoadResult): string {
  return ua.extractMimeType(unfiltered(response).headerList)?.essence ?? "";
}

function fetchFailure(job: Job, url: Url, { response }: LoadResult): WebException {
  const { error, status } = unfiltered(response);
  const why = refusal(
    "worker-script-failed",
    `${url.href}: ${error ? reasons[error.reason][0] : `its status is ${status}`}`,
  );
  if (error?.reason === "redirect-mode-error")
    return jobError(
      job,
      job.type === "update" ? "TypeError" : "SecurityError",
      why,
      "The script resource is behind a redirect, which is disallowed.",
    );
  const shown = error
    ? "An unknown error occurred when fetching the script."
    : `A bad HTTP response code (${status}) was received when fetching the script.`;
  return jobError(job, "TypeError", why, shown);
}

function noteUpdateCheck(ua: Agent, registration: Registration, { response }: LoadResult): void {
  const { cacheState, error } = unfiltered(response);
  if (error === null && cacheState !== "local") registration.lastUpdateCheckTime = ua.now;
}

function differs(stored: LoadResult | undefined, fetched: LoadResult): boolean {
  return stored === undefined || !areBytesEqual(stored.body, fetched.body);
}

/** Gives the exception that the job is rejected with, if there is one. */
fetchServiceWorkerScripts.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
fetchServiceWorkerScripts.steps = "7";
export function* fetchServiceWorkerScripts(ua: Agent, check: UpdateCheck): Steps<WebException | null> {
  const { job, registration, newestWorker } = check;
  const url = job.scriptUrl;
  const request = ua.createServiceWorkerScriptRequest(check, url, null); // 7, 7.1-7.3
  // 7.4: `fetchServiceWorkerModules` fetches what is not at the top level
  request.redirectMode = "error"; // 7.5
  const result = yield* startLoad(ua, request); // 7.6
  if (!result.ok) return fetchFailure(job, url, result);
  const error = ua.checkServiceWorkerScript(job, result); // 7.7-7.16
  if (error !== null) return error;
  check.updatedResourceMap.set(url.href, result); // 7.17-7.18
  noteUpdateCheck(ua, registration, result); // 7.19
  // 7.20
  check.hasUpdatedResources =
    newestWorker?.scriptUrl.href !== url.href ||
    newestWorker.type !== job.workerType ||
    differs(newestWorker.scriptResourceMap.get(url.href), result);
  // 7.21
  if (!check.hasUpdatedResources && newestWorker?.classicScriptsImported)
    yield* ua.checkImportedScripts(check, newestWorker);
  return job.workerType === "module" ? yield* ua.fetchServiceWorkerModules(check) : null; // 7.22
}

/** `importer` is the module that asks for it, or null for the worker's own script. */
createServiceWorkerScriptRequest.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
createServiceWorkerScriptRequest.steps = "7.1-7.3";
export function createServiceWorkerScriptRequest(
  ua: Agent,
  { job, registration, newestWorker, updateViaCache }: UpdateCheck,
  url: Url,
  importer: Url | null,
): Request {
  const request = createRequest(url, registration.environment, {
    destination: "serviceworker",
    mode: importer === null ? "same-origin" : "cors",
    isModule: job.workerType === "module",
    referrer: importer ?? job.referrer ?? job.scriptUrl,
    referrerPolicy: job.client?.policyContainer.referrerPolicy ?? "",
  });
  request.headerList.append("Service-Worker", "script"); // 7.1
  // 7.2 erratum: a `register()` that changes the mode goes by the new one
  if (
    updateViaCache !== "all" ||
    job.forceBypassCache ||
    (newestWorker !== null && isStale(ua, registration))
  )
    request.cacheMode = "no-cache";
  request.serviceWorkersMode = "none"; // 7.3
  return request;
}

/** Checks the script's type, and that it may have the scope. */
checkServiceWorkerScript.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
checkServiceWorkerScript.steps = "7.7-7.16";
export function checkServiceWorkerScript(ua: Agent, job: Job, result: LoadResult): WebException | null {
  const essence = essenceOf(ua, result);
  // 7.7
  if (!isJavaScriptEssence(essence)) {
    const shown = essence ? `has an unsupported MIME type ('${essence}')` : "does not have a MIME type";
    return jobError(job, "SecurityError", refusal("worker-script-type", essence), `The script ${shown}.`); // 7.7.1-7.7.2
  }
  const serviceWorkerAllowed = unfiltered(result.response).headerList.get("service-worker-allowed"); // 7.8-7.9
  // 7.10: `createServiceWorker` makes the policy container
  const { scopeUrl, scriptUrl } = job; // 7.11
  let maxScopeString: string | null = null; // 7.12
  // 7.13
  if (serviceWorkerAllowed === null) {
    maxScopeString = present(parseUrl("./", scriptUrl)).path; // 7.13.1-7.13.2
  } else {
    const maxScope = parseUrl(serviceWorkerAllowed, scriptUrl); // 7.14, 7.14.1
    // 7.14.2
    if (maxScope === null) {
      const shown = `An invalid Service-Worker-Allowed header value ('${serviceWorkerAllowed}') was received when fetching the script.`;
      return jobError(
        job,
        "TypeError",
        refusal("worker-scope", `"${serviceWorkerAllowed}" is not a URL`),
        shown,
      ); // 7.14.2.1
    }
    if (isSameOrigin(maxScope.origin, scriptUrl.origin)) maxScopeString = maxScope.path; // 7.14.3, 7.14.3.1
  }
  const scopeString = scopeUrl.path; // 7.15
  if (maxScopeString !== null && scopeString.startsWith(maxScopeString)) return null; // 7.16
  const limit = maxScopeString ?? "a URL of another origin";
  // 7.16.1-7.16.2
  return jobError(
    job,
    "SecurityError",
    refusal("worker-scope", `${scopeString} is not under ${limit}`),
    `The path of the provided scope ('${scopeString}') is not under the max scope allowed (${serviceWorkerAllowed === null ? "" : "set by Service-Worker-Allowed: "}'${limit}'). Adjust the scope, move the Service Worker script, or use the Service-Worker-Allowed HTTP header to allow the scope.`,
  );
}

checkImportedScripts.spec = "https://w3c.github.io/ServiceWorker/#update-algorithm";
checkImportedScripts.steps = "7.21.1";
export function* checkImportedScripts(ua: Agent, check: UpdateCheck, newestWorker: ServiceWorker): Steps {
  const { job, registration, updatedResourceMap } = check;
  // 7.21.1
  for (const [importUrl, storedResponse] of newestWorker.scriptResourceMap) {
    if (importUrl === job.scriptUrl.href) continue; // 7.21.1.1
    // 7.21.1.2
    const importRequest = createRequest(urlOf(importUrl), registration.environment, {
      destination: "script",
      parserMetadata: "not-parser-inserted",
      referrer: job.referrer ?? job.scriptUrl,
      serviceWorkersMode: "none",
    });
    // 7.21.1.3
    if (check.updateViaCache === "none" || job.forceBypassCache || isStale(ua, registration))
      importRequest.cacheMode = "no-cache";
    const fetchedResponse = yield* startLoad(ua, importRequest); // 7.21.1.4
    updatedResourceMap.set(importUrl, fetchedResponse); // 7.21.1.5-7.21.1.6
    noteUpdateCheck(ua, registration, fetchedResponse); // 7.21.1.7
    if (ua.isBadImportScriptResponse(fetchedResponse)) continue; // 7.21.1.8
    if (differs(storedResponse, fetchedResponse)) check.hasUpdatedResources = true; // 7.21.1.9
  }
}

isBadImportScriptResponse.spec = "https://w3c.github.io/ServiceWorker/#dfn-bad-import-script-response";
export function isBadImportScriptResponse(ua: Agent, result: LoadResult): boolean {
  return !result.ok || !isJavaScriptEssence(essenceOf(ua, result));
}

/** Fetches all that a module worker imports. As in browsers, a change in any of it is an update. */
fetchServiceWorkerModules.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#fetch-a-module-worker-script-tree";
export function* fetchServiceWorkerModules(ua: Agent, check: UpdateCheck): Steps<WebException | null> {
  const { job, newestWorker, updatedResourceMap } = check;
  const seen = new Set([job.scriptUrl.href]);
  const modules = [job.scriptUrl];
  const fault = (detail: string, shown: string): WebException =>
    jobError(job, "TypeError", refusal("worker-script-threw", detail), shown);
  for (const moduleUrl of modules) {
    const { response, body } = present(updatedResourceMap.get(moduleUrl.href));
    const base = unfiltered(response).urlList.at(-1) ?? moduleUrl;
    const outline = ua.host?.outlineModule(utf8Decode(body), base) ?? { imports: [], isAsync: false };
    if (typeof outline === "string") return fault(outline, "ServiceWorker script evaluation failed");
    // https://w3c.github.io/ServiceWorker/#is-async-module-algorithm
    // 1-4, 1.1, 2.1, 3.1-3.3, 3.3.1-3.3.3, 3.3.2.1, 3.3.3.1: each module of the graph is looked at as it comes
    if (outline.isAsync)
      return fault(`${moduleUrl.href} has a top-level await`, "ServiceWorker cannot be started");
    const loads = outline.imports
      .filter(({ url }) => seen.size < seen.add(url.href).size)
      .map(({ url, type }) => ({
        url,
        type,
        load: startLoad(ua, ua.createServiceWorkerScriptRequest(check, url, base)),
      }));
    for (const { url, type, load } of loads) {
      const result = yield* load;
      if (!result.ok) return fetchFailure(job, url, result);
      updatedResourceMap.set(url.href, result);
      check.hasUpdatedResources ||= differs(newestWorker?.scriptResourceMap.get(url.href), result);
      if (type === "javascript") modules.push(url);
    }
  }
  return null;
}

/** `fetchNow` fetches while the script waits. It gives null for a script that cannot be imported. */
fetchImportedScript.spec = "https://w3c.github.io/ServiceWorker/#importscripts-method";
export function fetchImportedScript(
  ua: Agent,
  serviceWorker: ServiceWorker, // 1
  request: Request,
  fetchNow: (request: Request) => LoadResult | null,
): LoadResult | null {
  const map = serviceWorker.scriptResourceMap; // 2
  const url = request.urlList[0].href; // 3
  const stored = map.get(url);
  // 4
  if (serviceWorker.state !== "parsed" && serviceWorker.state !== "installing") {
    if (!stored) logNote(ua, serviceWorker, "refuses an import", refusal("worker-import-too-late", url)); // Ours
    return stored ?? null; // 4.1
  }
  // 5
  if (stored) {
    serviceWorker.usedScripts.add(url); // 5.1
    // 5.2 erratum: the flag is set here too, or a worker whose imports came with its update would never check them
    serviceWorker.classicScriptsImported = true;
    return stored;
  }
  const { registration } = serviceWorker; // 6
  request.serviceWorkersMode = "none"; // 7
  // 8
  if (
    serviceWorker.updateViaCache === "none" ||
    serviceWorker.global?.forceBypassCache ||
    isStale(ua, registration)
  )
    request.cacheMode = "no-cache";
  const response = fetchNow(request); // 9
  if (response === null) return null;
  noteUpdateCheck(ua, registration, response); // 10
  if (ua.isBadImportScriptResponse(response)) return response; // 11: the caller refuses it, and says why
  map.set(url, response); // 12
  serviceWorker.usedScripts.add(url); // 13
  serviceWorker.classicScriptsImported = true; // 14
  return response; // 15
}
