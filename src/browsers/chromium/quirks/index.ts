import type { Quirk } from "../../quirk.ts";
import { activation } from "./activation.ts";
import { authentication } from "./authentication.ts";
import { bfcache } from "./bfcache.ts";
import { cache } from "./cache.ts";
import { clearing } from "./clearing.ts";
import { connections } from "./connections.ts";
import { constants } from "./constants.ts";
import { contentTypes } from "./content-types.ts";
import { cookieRaces } from "./cookie-races.ts";
import { cookies } from "./cookies.ts";
import { criticalHints } from "./critical-hints.ts";
import { csp } from "./csp.ts";
import { cspReports } from "./csp-reports.ts";
import { deferredFetches } from "./deferred.ts";
import { dismissal } from "./dismissal.ts";
import { duplicates } from "./duplicates.ts";
import { elements } from "./elements.ts";
import { errorPages } from "./error-pages.ts";
import { frameBusting } from "./frame-busting.ts";
import { history } from "./history.ts";
import { hsts } from "./hsts.ts";
import { icons } from "./icons.ts";
import { initiators } from "./initiators.ts";
import { keepalive } from "./keepalive.ts";
import { keepaliveLimits } from "./keepalive-limits.ts";
import { lastRequests } from "./last-requests.ts";
import { lingering } from "./lingering.ts";
import { linkHeaders } from "./link-headers.ts";
import { navigation } from "./navigation.ts";
import { navigationStart } from "./navigation-start.ts";
import { opaqueBlocking } from "./opaque-blocking.ts";
import { openerPolicies } from "./opener-policies.ts";
import { postedPages } from "./posted-pages.ts";
import { preflights } from "./preflights.ts";
import { preloads } from "./preloads.ts";
import { redirects } from "./redirects.ts";
import { referrerPolicies } from "./referrer-policies.ts";
import { requestHeaders } from "./request-headers.ts";
import { requests } from "./requests.ts";
import { serviceWorkers } from "./service-workers/index.ts";
import { sniffing } from "./sniffing.ts";
import { specialUrls } from "./special-urls.ts";
import { speculation } from "./speculation/index.ts";
import { streams } from "./streams.ts";
import { superseded } from "./superseded.ts";
import { teardown } from "./teardown.ts";
import { upgrades } from "./upgrades.ts";
import { windowReuse } from "./window-reuse.ts";
import { workers } from "./workers.ts";

export const quirks: readonly Quirk[] = [
  activation,
  authentication,
  bfcache,
  cache,
  clearing,
  connections,
  constants,
  contentTypes,
  cookieRaces,
  cookies,
  criticalHints,
  csp,
  cspReports,
  deferredFetches,
  dismissal,
  duplicates,
  elements,
  errorPages,
  frameBusting,
  history,
  hsts,
  icons,
  initiators,
  keepalive,
  keepaliveLimits,
  lastRequests,
  lingering,
  linkHeaders,
  navigation,
  navigationStart,
  opaqueBlocking,
  openerPolicies,
  postedPages,
  preflights,
  preloads,
  redirects,
  referrerPolicies,
  requestHeaders,
  requests,
  serviceWorkers,
  sniffing,
  specialUrls,
  speculation,
  streams,
  superseded,
  teardown,
  upgrades,
  windowReuse,
  workers,
].flat();
