import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { present, WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import type { Steps } from "../agent/threads.ts";
import { createRequest } from "../fetch/request.ts";
import { refusal } from "../fetch/response.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl, parseUrl, type Url, withFragment } from "../infra/url.ts";
import { logJobEnd } from "./notes.ts";
import type { Job, JobResult, UpdateViaCache, WorkerType } from "./records.ts";

const failed = "Failed to register a ServiceWorker: ";
const escapedSlash = /%2f|%5c/i;

/** `scopeUrl` and `scriptUrl` are "failure" where they did not parse. */
startRegister.spec = "https://w3c.github.io/ServiceWorker/#start-register-algorithm";
export function startRegister(
  ua: Agent,
  scopeUrl: Url | "failure" | null,
  scriptUrl: Url | "failure",
  promise: Settlers<JobResult>,
  client: Environment,
  referrer: Url,
  { type: workerType, updateViaCache }: { type: WorkerType; updateViaCache: UpdateViaCache },
): void {
  const reject = (detail: string): void => {
    ua.warn("worker-bad-url", detail);
    promise.reject(new WebException("TypeError", "worker-bad-url", failed + detail));
  };
  if (scriptUrl === "failure") return reject("The script URL is not valid."); // 1
  scriptUrl = withFragment(scriptUrl, null); // 2
  // 3
  if (!isHttpUrl(scriptUrl))
    return reject(`The URL protocol of the script ('${scriptUrl.href}') is not supported.`);
  // 4
  if (escapedSlash.test(scriptUrl.path))
    return reject(`The script URL ('${scriptUrl.href}') includes a disallowed escape character.`);
  scopeUrl ??= present(parseUrl("./", scriptUrl)); // 5
  if (scopeUrl === "failure") return reject("The scope URL is not valid."); // 6
  scopeUrl = withFragment(scopeUrl, null); // 7
  // 8
  if (!isHttpUrl(scopeUrl))
    return reject(`The URL protocol of the scope ('${scopeUrl.href}') is not supported.`);
  // 9
  if (escapedSlash.test(scopeUrl.path))
    return reject(`The scope ('${scopeUrl.href}') includes a disallowed escape character.`);
  const storageKey = ua.storageKey(client).key; // 10
  const job = ua.createJob("register", storageKey, scopeUrl, scriptUrl, promise, client); // 11
  job.workerType = workerType; // 12
  job.updateViaCache = updateViaCache; // 13
  job.referrer = referrer; // 14
  ua.scheduleJob(job); // 15
}

register.spec = "https://w3c.github.io/ServiceWorker/#register-algorithm";
export function* register(ua: Agent, job: Job): Steps {
  const error = ua.checkRegisterJob(job); // 1-3
  if (error !== null) {
    ua.rejectJobPromise(job, error);
    return ua.finishJob(job);
  }
  const registration = ua.getRegistration(job.storageKey, job.scopeUrl); // 4
  // 5
  if (registration !== null) {
    const newestWorker = ua.getNewestWorker(registration); // 5.1
    // 5.2
    if (
      newestWorker?.scriptUrl.href === job.scriptUrl.href &&
      newestWorker.type === job.workerType &&
      registration.updateViaCache === job.updateViaCache
    ) {
      logJobEnd(ua, job, false, refusal("worker-registered-already")); // Ours
      ua.resolveJobPromise(job, registration); // 5.2.1
      return ua.finishJob(job); // 5.2.2
    }
  } else {
    ua.setRegistration(present(job.client), job.scopeUrl, job.updateViaCache ?? "imports"); // 6, 6.1
  }
  yield* ua.update(job); // 7
}

/** Gives the exception that the job is rejected with, if there is one. The caller then finishes the job. */
checkRegisterJob.spec = "https://w3c.github.io/ServiceWorker/#register-algorithm";
checkRegisterJob.steps = "1-3";
export function checkRegisterJob(ua: Agent, { scriptUrl, scopeUrl, client }: Job): WebException | null {
  // An opaque origin matches nothing, though its document's URL may.
  const { origin } = present(client);
  const mismatch = (what: string, url: Url): WebException => {
    const detail = `The origin of the provided ${what} ('${url.origin.serialized}') does not match the current origin ('${origin.serialized}').`;
    return new WebException("SecurityError", "worker-origin", detail).shownAs(failed + detail);
  };
  if (!scriptUrl.origin.isTrustworthy) return mismatch("scriptURL", scriptUrl); // 1, 1.1-1.2
  if (!isSameOrigin(scriptUrl.origin, origin)) return mismatch("scriptURL", scriptUrl); // 2, 2.1-2.2
  if (!isSameOrigin(scopeUrl.origin, origin)) return mismatch("scope", scopeUrl); // 3, 3.1-3.2
  // Ours: the script is fetched for the registration, so the client's own policy is asked here.
  const request = createRequest(scriptUrl, client, { destination: "serviceworker", mode: "same-origin" });
  ua.reportCspViolationsForRequest(request);
  const blocked = ua.blockRequestByCsp(request);
  if (blocked === null) return null;
  return new WebException("SecurityError", blocked.reason, blocked.detail).shownAs(
    `${failed}The provided scriptURL ('${scriptUrl.href}') violates the Content Security Policy.`,
  );
}

unregister.spec = "https://w3c.github.io/ServiceWorker/#unregister-algorithm";
export function unregister(ua: Agent, job: Job): void {
  const registration = ua.getRegistration(job.storageKey, job.scopeUrl); // 1
  // 2
  if (registration === null) {
    logJobEnd(ua, job, false, refusal("worker-unregistered")); // Ours
    ua.resolveJobPromise(job, false); // 2.1
    return ua.finishJob(job); // 2.2
  }
  ua.removeRegistration(registration, refusal("worker-unregistered")); // 3
  ua.resolveJobPromise(job, true); // 4
  ua.tryClearRegistration(registration); // 5
  ua.finishJob(job); // 6
}
