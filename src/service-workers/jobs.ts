import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { assertSpec, type WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import { refusal } from "../fetch/response.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Url } from "../infra/url.ts";
import { queueTask } from "./environments.ts";
import { logJobEnd } from "./notes.ts";
import {
  type Job,
  type JobResult,
  type Registration,
  scopeKey,
  stateOf,
  viewOfRegistration,
} from "./records.ts";

createJob.spec = "https://w3c.github.io/ServiceWorker/#create-job-algorithm";
export function createJob(
  _ua: Agent,
  jobType: Job["type"],
  storageKey: string,
  scopeUrl: Url,
  scriptUrl: Url | null,
  promise: Settlers<JobResult> | null,
  client: Environment | null,
): Job {
  // 1, 9
  return {
    type: jobType, // 2: the fields are set as the job is made
    storageKey, // 3: likewise
    scopeUrl, // 4: likewise
    scriptUrl: scriptUrl ?? scopeUrl, // 5: likewise
    promise, // 6: likewise
    client, // 7: likewise
    referrer: client?.creationUrl ?? null, // 8: likewise
    workerType: "classic",
    updateViaCache: null,
    forceBypassCache: false,
    equivalentJobs: [],
    containingJobQueue: [],
    isSettled: false,
  };
}

areJobsEquivalent.spec = "https://w3c.github.io/ServiceWorker/#dfn-job-equivalent";
export function areJobsEquivalent(_ua: Agent, a: Job, b: Job): boolean {
  return (
    a.type === b.type &&
    a.scriptUrl.href === b.scriptUrl.href &&
    a.workerType === b.workerType &&
    a.updateViaCache === b.updateViaCache
  );
}

scheduleJob.spec = "https://w3c.github.io/ServiceWorker/#schedule-job-algorithm";
export function scheduleJob(ua: Agent, job: Job): void {
  // 1-2 erratum: the storage key is part of the key, or one partition's job would stand for another's
  const jobScope = scopeKey(job);
  const jobQueue = getOrCreate(stateOf(ua).jobQueues, jobScope, () => []); // 3-4
  const lastJob = jobQueue.at(-1);
  job.containingJobQueue = jobQueue;
  // 5
  if (lastJob === undefined) {
    jobQueue.push(job); // 5.1
    ua.runJob(jobQueue); // 5.2
  } else if (ua.areJobsEquivalent(job, lastJob) && !lastJob.isSettled) {
    lastJob.equivalentJobs.push(job); // 6, 6.1-6.2
  } else {
    jobQueue.push(job); // 6.3
  }
}

runJob.spec = "https://w3c.github.io/ServiceWorker/#run-job-algorithm";
export function runJob(ua: Agent, jobQueue: Job[]): void {
  const [job] = jobQueue;
  assertSpec(
    job,
    "An empty job queue cannot be run",
    "https://w3c.github.io/ServiceWorker/#run-job-algorithm",
  ); // 1
  const actor = job.scopeUrl.href;
  // 2, 2.1: the task would do nothing but go on in parallel
  if (job.type === "register")
    ua.runtime.inParallel(actor, "register", ua.register(job)); // 2.2
  else if (job.type === "update")
    ua.runtime.inParallel(actor, "update", ua.update(job)); // 2.3
  else ua.runtime.soon(actor, "unregister", () => ua.unregister(job)); // 2.4
}

finishJob.spec = "https://w3c.github.io/ServiceWorker/#finish-job-algorithm";
export function finishJob(ua: Agent, job: Job): void {
  const jobQueue = job.containingJobQueue; // 1
  // 2
  assertSpec(
    jobQueue[0] === job,
    "Only the first job of a queue can finish",
    "https://w3c.github.io/ServiceWorker/#finish-job-algorithm",
  );
  jobQueue.shift(); // 3
  if (jobQueue.length > 0) ua.runJob(jobQueue); // 4
}

resolveJobPromise.spec = "https://w3c.github.io/ServiceWorker/#resolve-job-promise-algorithm";
export function resolveJobPromise(ua: Agent, job: Job, value: Registration | boolean): void {
  job.isSettled = true; // Ours
  // 1.1-1.3, 2.2.1-2.2.3: the realm makes its object, from the registration as it is now
  const convertedValue = typeof value === "boolean" ? value : viewOfRegistration(value);
  // 1, 2: the job and its equivalents are treated alike
  for (const { client, promise } of [job, ...job.equivalentJobs]) {
    if (client === null) continue; // 2.1
    queueTask(ua, client, () => promise?.resolve(convertedValue)); // 1.4, 2.2, 2.2.4: likewise
  }
}

rejectJobPromise.spec = "https://w3c.github.io/ServiceWorker/#reject-job-promise-algorithm";
export function rejectJobPromise(ua: Agent, job: Job, errorData: WebException): void {
  // Ours
  job.isSettled = true;
  logJobEnd(ua, job, true, refusal(errorData.reason, errorData.message));
  // 1-2
  for (const { client, promise } of [job, ...job.equivalentJobs]) {
    if (client === null) continue; // 2.1
    queueTask(ua, client, () => promise?.reject(errorData)); // 2.2
  }
}
