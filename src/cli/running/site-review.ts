import { gatherSecrets } from "../../network/secrets/gather.ts";
import { MASK, Masker } from "../../network/secrets/mask.ts";
import type { Site } from "../../network/site.ts";
import { type SiteLog, siteUseOf } from "../../network/site-log.ts";
import type { Failure } from "../../runner/result.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { RunOutput } from "./service.ts";

/** The visited page is the first fetch, and its last hop has the document. */
function emptyPageOf(log: SiteLog): string | undefined {
  const fetch = log[0]?.exchange.request.fetch;
  const page = log.findLast(({ ua, exchange }) => ua === log[0]?.ua && exchange.request.fetch === fetch);
  return page?.lacksBody ? page.exchange.request.url.href : undefined;
}

function withHint(failure: Failure): Failure {
  if (!failure.message.includes(MASK)) return failure;
  const text = "the real values were compared, and --show-secrets prints them";
  return { ...failure, message: `${failure.message}; ${text}`, notes: [...failure.notes, { text }] };
}

/**
 * The last thing that is done to all that a scenario's run gave, before any of it is printed or written: the
 * site's secrets are masked, and its use is noted. It empties the site's log.
 */
export function reviewSiteUse(output: RunOutput, scenario: Scenario, site: Site | undefined): RunOutput {
  if (!site?.log) return output;
  const log = site.log.splice(0);
  const use = { ...siteUseOf(log), emptyPage: output.visit ? emptyPageOf(log) : undefined };
  const whole = { ...output, siteUse: output.result.error ? undefined : use };
  const secrets = site.showsSecrets ? [] : gatherSecrets(log, scenario, site.recording);
  if (secrets.length === 0) return whole;
  const origins = use.asked.map(({ origin }) => origin);
  const masked = new Masker(secrets, origins).data(whole);
  return { ...masked, result: { ...masked.result, failures: masked.result.failures.map(withHint) } };
}
