import { nearestOrigin } from "../../network/near-origin.ts";
import type { Recording } from "../../network/recording.ts";
import { secretsOfRecording } from "../../network/secrets/gather.ts";
import { Masker } from "../../network/secrets/mask.ts";
import type { SiteUse } from "../../network/site-log.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { closest } from "../../scenario/suggest.ts";
import { withoutQuery } from "../../scenario/url-pattern.ts";
import type { SitePlan } from "./plan.ts";

type Asked = SiteUse["asked"];

const MOST_NAMED = 5;

function some(origins: readonly string[]): string {
  const all = [...new Set(origins)];
  const more = all.length > MOST_NAMED ? ` and ${all.length - MOST_NAMED} more` : "";
  return all.slice(0, MOST_NAMED).join(", ") + more;
}

function whereRequestsWent(asked: Asked): string {
  return asked.length > 0
    ? `the requests went to ${some(asked.map(({ origin }) => origin))}`
    : "none was made";
}

function whyNotLive(origin: string, asked: Asked): string {
  const answerers = asked.filter((request) => request.origin === origin).map(({ by }) => by);
  if (answerers.includes("live")) return "no connection to it could be made";
  if (answerers.length > 0)
    return `routes answered all that were for it; to set them aside, use --force-live ${origin}`;
  const meant = nearestOrigin(
    origin,
    asked.filter(({ by }) => by !== "live").map((request) => request.origin),
  );
  return meant ? `did you mean ${meant}?` : whereRequestsWent(asked);
}

function whyNotRecorded(file: string, { routes }: Recording, asked: Asked): string {
  const urls = routes.filter(({ files }) => files.includes(file)).map(({ url }) => url.replace(/#$/, ""));
  const origins = urls.map((url) => new URL(url).origin);
  const taken = asked.find(({ url, by }) => (by === "route" || by === "live") && urls.includes(url));
  if (taken) return `${taken.by === "live" ? "--live" : "a route"} wins over it for ${quote(taken.url)}`;
  for (const { url, origin } of asked) {
    const meant = origins.includes(origin) ? origin : nearestOrigin(origin, origins);
    if (meant === undefined) continue;
    const paths = urls.filter((_, index) => origins[index] === meant).map((one) => one.slice(meant.length));
    const path = url.slice(origin.length);
    const likely =
      paths.find((one) => one === path) ??
      paths.find((one) => withoutQuery(one) === withoutQuery(path)) ??
      closest(path, paths) ??
      paths[0];
    return `it does not have ${quote(url)}; did you mean ${quote(meant + likely)}?`;
  }
  return `it has ${some(origins)}, and ${whereRequestsWent(asked)}`;
}

/**
 * A `--live` or `--har` that answers nothing leaves every request with an empty answer, and a pass proves nothing.
 * So it is a warning, and if none of them answers anything, the bad input that this gives. `uses` has one item for
 * each scenario, which is undefined if it did not run to its end.
 */
export function checkSiteUse(
  plan: SitePlan | undefined,
  uses: readonly (SiteUse | undefined)[],
  output: { warnings(texts: string[]): void },
): BadInput | undefined {
  const known = uses.filter((use) => use !== undefined);
  if (!plan || known.length < uses.length) return undefined;
  const { live, recording } = plan;
  const used = new Set(known.flatMap((use) => use.used));
  const asked = known.flatMap((use) => use.asked);
  // A visit that cannot reach its own page has failed, and says why.
  if (live?.visited !== undefined && !used.has(live.visited)) return undefined;
  const flagFor = (origin: string) => (plan.forced?.includes(origin) ? "--force-live" : "--live");
  const faults = [
    ...(live?.origins ?? [])
      .filter((origin) => !used.has(origin))
      .map((origin) => `${flagFor(origin)} ${origin} answered no request: ${whyNotLive(origin, asked)}`),
    ...(recording?.files ?? [])
      .filter((file) => !used.has(file))
      .map(
        (file) => `--har ${file} answered no request: ${whyNotRecorded(file, recording as Recording, asked)}`,
      ),
  ];
  // A recorded URL may have a token in it.
  const secrets = plan.showsSecrets || faults.length === 0 ? [] : secretsOfRecording(recording);
  const shown = new Masker(
    secrets,
    asked.map(({ origin }) => origin),
  ).data(faults);
  const fatal = used.size === 0 ? shown.shift() : undefined;
  output.warnings(shown);
  if (fatal) return new BadInput(fatal);
  const page = known.find(({ emptyPage }) => emptyPage)?.emptyPage;
  if (page === undefined) return undefined;
  return new BadInput(
    `the recording's bodies were not saved: it has no body for the page ${quote(page)}; save the HAR with content`,
  );
}
