import { withoutCredentials } from "../../infra/url.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { Expectation } from "../../scenario/types.ts";
import { matchesUrl } from "../../scenario/url-pattern.ts";
import { BadStep } from "../failure.ts";
import type { Session } from "../session.ts";
import { NO_PROMPT_STAYS, openPrompts } from "../steps/logins.ts";
import type { Comparison } from "./comparison.ts";
import { patternOf } from "./requests.ts";

export function loginPrompt(session: Session, check: Comparison, wanted: Expectation<"loginPrompt">): void {
  if (!session.ua.settings.httpAuthentication)
    throw new BadStep(NO_PROMPT_STAYS.text, "expect", "loginPrompt");
  const pattern = patternOf(wanted.url);
  const all = openPrompts(session).map(({ url, challenge }) => ({
    href: withoutCredentials(url).hrefWithoutFragment,
    realm: decodeHeader(challenge.realm),
  }));
  const matches = all.filter(({ href }) => matchesUrl(pattern, href));
  check.count(
    "loginPrompt",
    wanted.count,
    matches.length,
    `expected a login prompt for ${wanted.url}, but found none`,
  );
  if (!check.hasFailed()) check.text(["realm"], wanted.realm, () => matches.at(-1)?.realm ?? null);
  check.explain(() => all.map(({ href }) => ({ text: `a prompt is open for ${href}` })));
}
