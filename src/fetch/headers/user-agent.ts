import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { USER_AGENT } from "../../infra/user-agent.ts";

environmentDefaultUserAgent.spec = "https://fetch.spec.whatwg.org/#environment-default-user-agent-value";
export function environmentDefaultUserAgent(_ua: Agent, _environment: Environment): string {
  // 1-2 left out: WebDriver BiDi
  return USER_AGENT; // 3
}
