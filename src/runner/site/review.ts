import { gatherSecrets } from "../../network/secrets/gather.ts";
import { MASK, Masker } from "../../network/secrets/mask.ts";
import type { Site } from "../../network/site.ts";
import { type SiteLog, type SiteUse, siteUseOf } from "../../network/site-log.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Failure, ScenarioResult } from "../result.ts";

/** What is shown of one run, as plain data. */
interface Shown {
  result: ScenarioResult;
  visit?: object | undefined;
  siteUse?: SiteUse | undefined;
}

/** The visited page is the first fetch, and its last hop has the document. */
function emptyPageOf(log: SiteLog): string | undefined {
  const fetch = log[0]?.exchange.request.fetch;
  const page = log.findLast(({ ua, exchange }) => ua === log[0]?.ua && exchange.request.fetch === fetch);
  return page?.lacksBody ? page.exchange.request.url.href : undefined;
}

/** Hides the secrets of the logged runs, if there are any to hide. */
export function maskerOf(log: SiteLog, scenario: Scenario, site: Site): Masker | undefined {
  const secrets = site.showsSecrets ? [] : gatherSecrets(log, scenario, site.recording);
  if (secrets.length === 0) return undefined;
  return new Masker(
    secrets,
    siteUseOf(log).asked.map(({ origin }) => origin),
  );
}

export function withHint(failure: Failure): Failure {
  if (!failure.message.includes(MASK)) return failure;
  const text = "the real values were compared, and --show-secrets prints them";
  return { ...failure, message: `${failure.message}; ${text}`, notes: [...failure.notes, { text }] };
}

/**
 * The last thing that is done to all that a scenario's run gave, before any of it is printed or written: the
 * site's secrets are masked, and its use is noted. It empties the site's log.
 */
export function reviewSiteUse<Output extends Shown>(
  output: Output,
  scenario: Scenario,
  site: Site | undefined,
): Output & Shown {
  if (!site?.log) return output;
  const log = site.log.splice(0);
  const use = { ...siteUseOf(log), emptyPage: output.visit ? emptyPageOf(log) : undefined };
  const whole = { ...output, siteUse: output.result.error ? undefined : use };
  const masked = maskerOf(log, scenario, site)?.data(whole);
  if (!masked) return whole;
  return { ...masked, result: { ...masked.result, failures: masked.result.failures.map(withHint) } };
}
