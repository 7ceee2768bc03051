import type { Agent } from "../agent/agent.ts";

/**
 * Whether the browser has something that a page can test for. The name is that of a global, a member or a type of
 * script, as in `SyncManager`, `wasDiscarded` and `speculationrules`. A browser's profile takes some away.
 */
implementsApi.spec = "https://webidl.spec.whatwg.org/#dfn-exposed";
export function implementsApi(_ua: Agent, _name: string): boolean {
  return true;
}

/** The specs name an exception, and leave its message to the browser. The model's own words are Chromium's. */
exceptionMessage.spec = "https://webidl.spec.whatwg.org/#dfn-create-exception";
export function exceptionMessage(_ua: Agent, _name: string, message: string): string {
  return message;
}

/** Whether a module map forgets a failed fetch, so that the next import tries again. */
retriesFailedModule.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#fetch-a-single-module-script";
export function retriesFailedModule(_ua: Agent): boolean {
  return true;
}
