import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import type { Request } from "../fetch/request.ts";
import { type Response, responseUrl } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import type { Navigable } from "../navigables/records.ts";
import type { ExchangeRecord } from "./records.ts";

updateRedirectChain.spec = "https://wicg.github.io/nav-speculation/prefetch.html#redirect-chain-update";
export function updateRedirectChain(
  ua: Agent,
  redirectChain: ExchangeRecord[],
  request: Request,
  response: Response,
): void {
  const last = redirectChain.at(-1);
  // 1-2
  assertSpec(
    last?.request === request && last.response === null,
    "A response needs an exchange that is waiting for it",
    "https://wicg.github.io/nav-speculation/prefetch.html#redirect-chain-update",
  );
  last.request = ua.cloneRequest(request); // 3
  last.response = response; // 4
}

conflictingCredentialsExist.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#conflicting-credentials-exist";
export function conflictingCredentialsExist(
  ua: Agent,
  response: Response,
  navigable: Navigable,
  sourcePartitionKey: string,
): boolean {
  const url = responseUrl(response);
  if (url === null) return false;
  const hypotheticalEnvironment = ua.createReservedClient(navigable); // 1
  const hypotheticalPartitionKey = (hypotheticalEnvironment.parent?.topLevelOrigin ?? url.origin).site; // 2
  // 3
  if (hypotheticalPartitionKey === sourcePartitionKey || !ua.hasCredentialsFor(url, hypotheticalPartitionKey))
    return false;
  return true; // 4
}

/** Whether the agent's own jar has cookies that a typed URL would be sent with. */
hasCredentialsFor.spec = "https://fetch.spec.whatwg.org/#credentials";
export function hasCredentialsFor(ua: Agent, url: Url, partition: string): boolean {
  const access = {
    url,
    partition,
    isThirdParty: false,
    isScript: false,
    reads: "strict",
    setsAny: true,
  } as const;
  return ua.retrieveCookies(ua.stores, access).length > 0;
}
