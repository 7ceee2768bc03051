import type { Agent } from "../agent/agent.ts";

/**
 * Whether the browser has something that a page can test for. The name is that of a global, a member or a type of
 * script, as in `SyncManager`, `wasDiscarded` and `speculationrules`. A browser's profile takes some away.
 */
implementsApi.spec = "https://webidl.spec.whatwg.org/#dfn-exposed";
export function implementsApi(_ua: Agent, _name: string): boolean {
  return true;
}
