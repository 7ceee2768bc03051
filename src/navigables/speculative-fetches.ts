import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { integrityAllowsReuse } from "../fetch/digest.ts";
import type { ElementLoad, LoadResult } from "../fetch/elements.ts";
import type { FetchController } from "../fetch/records.ts";
import type { Request } from "../fetch/request.ts";
import { parseUrl } from "../infra/url.ts";

/** What the preload scanner has asked for, until the parser reaches the element that it was for. */
export interface SpeculativeFetch {
  readonly integrity: string;
  controller: FetchController | null;
  result: LoadResult | null;
  done: ((result: LoadResult) => void) | null;
}

function speculativeKey({ urlList, destination, mode, credentialsMode, isPreload }: Request): string {
  return `${urlList[0].hrefWithoutFragment} ${destination} ${mode} ${credentialsMode} ${isPreload}`;
}

/** Whether the scanner has been through the markup by the time of an inline script, and not only while the parser waits. */
scansBeforeInlineScripts.spec =
  "https://html.spec.whatwg.org/multipage/parsing.html#start-the-speculative-html-parser";
export function scansBeforeInlineScripts(_ua: Agent): boolean {
  return false;
}

/** Whether the scanner asks for what the content of a `<template>` names. */
scansTemplates.spec = "https://html.spec.whatwg.org/multipage/parsing.html#speculative-fetch";
export function scansTemplates(_ua: Agent): boolean {
  return false;
}

/** The load's URL is absolute. One that a policy objects to is left to its element, which is where it is reported. */
fetchSpeculatively.spec = "https://html.spec.whatwg.org/multipage/parsing.html#speculative-fetch";
export function fetchSpeculatively(ua: Agent, client: Environment, load: ElementLoad): void {
  const [url, { document }] = [parseUrl(load.url), client];
  if (url === null || document === null) return;
  const request = ua.createElementRequest(client, url, load);
  request.isPreload = load.hint === "preload";
  const key = speculativeKey(request);
  const fetches = (document.speculativeFetches ??= new Map());
  if (fetches.has(key) || ua.violatesCsp(request, client.policyContainer)) return;
  const entry: SpeculativeFetch = {
    integrity: request.integrityMetadata,
    controller: null,
    result: null,
    done: null,
  };
  entry.controller = ua.fetchElementResource(client, load, (result) => {
    entry.result = result;
    entry.done?.(result);
  });
  fetches.set(key, entry);
}

/** Gives an element the fetch that the scanner began for it. Otherwise it notes that the scanner need not begin one. */
joinSpeculativeFetch.spec = "https://html.spec.whatwg.org/multipage/parsing.html#speculative-fetch";
export function joinSpeculativeFetch(
  ua: Agent,
  request: Request,
  done: (result: LoadResult) => void,
): FetchController | null {
  const { client } = request;
  if (!client?.page || !client.document || client.document.isCompletelyLoaded) return null;
  const fetches = (client.document.speculativeFetches ??= new Map());
  const key = speculativeKey(request);
  const entry = fetches.get(key);
  fetches.set(key, null);
  if (!entry || !integrityAllowsReuse(entry.integrity, request.integrityMetadata)) return null;
  if (ua.violatesCsp(request, client.policyContainer)) return null;
  const { result } = entry;
  if (result === null) entry.done = done;
  else ua.runtime.queueTask(client, "networking", () => done(result));
  return entry.controller;
}
