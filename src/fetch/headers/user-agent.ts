import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";

environmentDefaultUserAgent.spec = "https://fetch.spec.whatwg.org/#environment-default-user-agent-value";
export function environmentDefaultUserAgent(ua: Agent, _environment: Environment): string {
  // 1-2 left out: WebDriver BiDi
  return ua.constants.userAgent; // 3
}
