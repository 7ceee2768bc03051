import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";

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

/** The language leaves the text of `error.stack` to the engine. The heading and the frames are as V8 writes them. */
serializeErrorStack.spec = "https://tc39.es/proposal-error-stacks/";
export function serializeErrorStack(_ua: Agent, heading: string, frames: readonly string[]): string {
  return [heading, ...frames].join("\n    at ");
}

/** What a script threw and nothing caught. */
export interface UncaughtValue {
  readonly text: string;
  readonly isError: boolean;
  readonly filename: string;
  /** It came from another origin's script that was not shared by CORS. */
  readonly isMuted: boolean;
}

/** What the `error` event says. A muted one has no position and no `error`. */
describeUncaughtValue.spec = "https://html.spec.whatwg.org/multipage/webappapis.html#report-an-exception";
export function describeUncaughtValue(
  _ua: Agent,
  { text, filename, isMuted }: UncaughtValue,
): { message: string; filename: string; isMuted: boolean } {
  return isMuted
    ? { message: "Script error.", filename: "", isMuted }
    : { message: `Uncaught ${text}`, filename, isMuted };
}

/** A page in the back/forward cache gets them on its return. */
getsStorageEvents.spec = "https://html.spec.whatwg.org/multipage/webstorage.html#concept-storage-broadcast";
export function getsStorageEvents(_ua: Agent, _environment: Environment): boolean {
  return true;
}

/** Whether a module map forgets a failed fetch, so that the next import tries again. */
retriesFailedModule.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#fetch-a-single-module-script";
export function retriesFailedModule(_ua: Agent): boolean {
  return true;
}
