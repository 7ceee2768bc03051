import type { Random } from "./random.ts";

/**
 * Swarm testing: a case uses only a few features, so that they meet each other often. A theme lists features
 * that interact. It always has those before the bar, and usually each of the others.
 */
const themeWords = {
  cors: `fetch cors-faults | methods request-headers edge-headers credentials modes bodies redirects wait statuses
    expose-headers subdomains iframe sandbox load`,
  preflight: `fetch methods request-headers | cors-faults edge-headers credentials bodies redirects wait refetch
    holds abort cache-modes partitions`,
  redirects: `redirects | fetch navigate iframe load bad-redirects redirect-modes redirect-chains methods bodies modes
    request-headers credentials insecure subdomains ports fragments referrer-policy timing-headers userinfo`,
  referrer: `referrer-options referrer-policy | fetch navigate iframe load links redirects insecure long-urls
    fragments queries subdomains methods modes userinfo local-urls`,
  requests: `fetch | methods request-headers edge-headers bodies modes bad-arguments local-urls bad-ports statuses
    relative-urls content-types odd-hosts sendBeacon fetchLater worker`,
  cookies: `cookies | fetch navigate iframe load odd-cookies credentials subdomains insecure redirects wait methods
    modes agent-choices starting-state open odd-hosts partitions`,
  cache: `fetch caching refetch | cache-modes wait methods request-headers conditional-headers statuses redirects
    load reload history navigate iframe credentials starting-state partitions`,
  clearing: `clearing fetch | cookies caching refetch prefetch prerender navigate history iframe open credentials
    subdomains starting-state agent-choices redirects insecure partitions`,
  quota: `fetchLater iframe | allow permissions-policy navigate-frame remove abort wait holds no-content redirects
    close navigate crowds`,
  deferred: `fetchLater | abort wait close navigate history iframe remove evict hide crash sendBeacon request-headers
    referrer-options redirects bad-arguments holds`,
  keepalive: `sendBeacon | keepalive fetch fetchLater holds delays response-bodies broken close navigate remove iframe
    abort wait redirects`,
  prefetch: `prefetch follow | holds wait remove redirects cookies statuses no-vary-search queries referrer-policy
    rule-options insecure subdomains history navigate agent-choices broken`,
  prerender: `prerender follow | prefetch holds wait remove redirects subdomains iframe fetch fetchLater no-content
    navigate history rule-options no-vary-search queries`,
  links: `links document-rules | prefetch prerender wait remove rule-options bad-rules rules-header agent-choices
    no-vary-search queries fragments popup crowds`,
  speculationPolicies: `prefetch follow | prerender csp isolation broken bad-redirects redirects caching clearing
    starting-state fragments history iframe`,
  history: `navigate history | iframe navigate-frame reload evict fragments holds fetch open close crash refresh
    caching no-content worker agent-choices local-urls`,
  frames: `iframe | navigate-frame remove sandbox framing isolation csp popup links holds fetch worker local-urls
    subdomains close`,
  policies: `load | csp isolation content-types insecure hsts integrity destinations preloads fetch iframe redirects
    worker odd-hosts ports statuses modes`,
  controllers: `bareFetch | fetch abort holds delays response-bodies broken early-hints redirects redirect-modes
    bodies methods navigate history close integrity wait`,
  timing: `timing-headers delays wait | fetch load iframe redirects abort broken caching refetch content-types
    response-bodies modes cors-faults early-hints`,
  preloads: `preloads holds navigate | load fetch keepalive fetchLater close iframe remove integrity redirects broken`,
  connections: `stale-connections fetch | few-connections holds delays abort wait methods bodies sendBeacon redirects
    offline navigate load credentials cors-faults`,
  logins: `logins fetch | userinfo load iframe navigate history reload redirects credentials methods bodies abort
    caching close prerender`,
  hints: `client-hints navigate | fetch load iframe redirects insecure subdomains caching clearing history prefetch
    prerender follow methods`,
  outages: `holds | fetch fetchLater sendBeacon offline crash quit broken delays wait navigate reload prefetch`,
  serviceWorkers: `service-workers fetch navigate | worker-updates navigation-preload reload history iframe load close
    open holds abort wait offline redirects statuses caching cookies clearing broken modes redirect-modes sendBeacon
    keepalive fetchLater prefetch prerender follow worker sandbox popup partitions`,
} as const;

type Words<Text extends string, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | (Word extends `${infer Bare}\n` ? Bare : Word)>
  : Found | Text;

/** A kind of step, option, URL or response, or `races` (steps that do not settle) or `schedules` (a random order). */
export type Feature =
  Exclude<Words<(typeof themeWords)[keyof typeof themeWords]>, "" | "|"> | "races" | "schedules";

export type Mix = ReadonlySet<Feature>;

const split = (text = ""): Feature[] => text.trim().split(/\s+/) as Feature[];

const themes = Object.values(themeWords).map((text) => {
  const [always, usually] = text.split("|");
  return { always: split(always), usually: split(usually) };
});

export const features: readonly Feature[] = [
  ...new Set<Feature>([
    ...themes.flatMap(({ always, usually }) => [...always, ...usually]),
    "races",
    "schedules",
  ]),
];

/** What a real browser cannot be made to do from outside, or not in the same way twice. */
export const beyondBrowsers: readonly Feature[] =
  split(`races schedules bareFetch destinations evict crash quit
  offline agent-choices starting-state odd-hosts bad-ports ports hsts refresh delays crowds
  stale-connections few-connections logins`);

export interface MixOptions {
  /** Never used. */
  readonly without?: readonly Feature[] | undefined;
  /** Mixes to start from in place of themes, in three cases out of four. */
  readonly favoured?: readonly (readonly Feature[])[] | undefined;
}

function fromThemes(random: Random): Set<Feature> {
  const mix = new Set<Feature>();
  for (let left = random.lean([1, 2, 3]); left > 0; left--) {
    const { always, usually } = random.pick(themes);
    const share = random.pick([0.3, 0.5, 0.8]);
    for (const feature of always) mix.add(feature);
    for (const feature of usually) if (random.chance(share)) mix.add(feature);
  }
  if (random.chance(0.3)) mix.add("races");
  if (random.chance(mix.has("races") ? 0.7 : 0.15)) mix.add("schedules");
  return mix;
}

export function drawMix(random: Random, { without = [], favoured = [] }: MixOptions): Mix {
  const mix =
    favoured.length > 0 && random.chance(0.75)
      ? new Set(random.pick(favoured).filter(() => random.chance(0.9)))
      : fromThemes(random);
  for (let strays = random.between(0, 4); strays > 0; strays--) mix.add(random.pick(features));
  for (const feature of without) mix.delete(feature);
  // A rules file is a text body, and beside a worker that would be a script, which needs a DOM.
  if (mix.has("rules-header"))
    for (const feature of ["worker", "service-workers"] as const) mix.delete(feature);
  return mix;
}
