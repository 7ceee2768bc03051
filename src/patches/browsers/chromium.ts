import { definePatch } from "../../agent/patch.ts";
import { activation } from "./chromium/activation.ts";
import { attempts } from "./chromium/attempts.ts";
import { authentication } from "./chromium/authentication.ts";
import { bfcache } from "./chromium/bfcache.ts";
import { bfcacheLimits } from "./chromium/bfcache-limits.ts";
import { breaks } from "./chromium/breaks.ts";
import { cache } from "./chromium/cache.ts";
import { clearing } from "./chromium/clearing.ts";
import { combine } from "./chromium/combine.ts";
import { connections } from "./chromium/connections.ts";
import { contentTypes } from "./chromium/content-types.ts";
import { cookieRaces } from "./chromium/cookie-races.ts";
import { cookies } from "./chromium/cookies.ts";
import { csp } from "./chromium/csp.ts";
import { deferredFetches } from "./chromium/deferred.ts";
import { dismissal } from "./chromium/dismissal.ts";
import { duplicates } from "./chromium/duplicates.ts";
import { elements } from "./chromium/elements.ts";
import { errorPages } from "./chromium/error-pages.ts";
import { frameBusting } from "./chromium/frame-busting.ts";
import { frameHistory } from "./chromium/frame-history.ts";
import { groups } from "./chromium/groups.ts";
import { history } from "./chromium/history.ts";
import { hsts } from "./chromium/hsts.ts";
import { isolation } from "./chromium/isolation.ts";
import { keepalive } from "./chromium/keepalive.ts";
import { keepaliveLimits } from "./chromium/keepalive-limits.ts";
import { lastRequests } from "./chromium/last-requests.ts";
import { lingering } from "./chromium/lingering.ts";
import { navigation } from "./chromium/navigation.ts";
import { navigationStart } from "./chromium/navigation-start.ts";
import { newTabs } from "./chromium/new-tabs.ts";
import { noStore } from "./chromium/no-store.ts";
import { opaqueBlocking } from "./chromium/opaque-blocking.ts";
import { openerPolicies } from "./chromium/opener-policies.ts";
import { pointer } from "./chromium/pointer.ts";
import { postedPages } from "./chromium/posted-pages.ts";
import { prefetch } from "./chromium/prefetch.ts";
import { prefetchQueue } from "./chromium/prefetch-queue.ts";
import { prefetchServing } from "./chromium/prefetch-serving.ts";
import { preflights } from "./chromium/preflights.ts";
import { preloads } from "./chromium/preloads.ts";
import { prerender } from "./chromium/prerender.ts";
import { prerenderEnds } from "./chromium/prerender-ends.ts";
import { prerenderResponses } from "./chromium/prerender-responses.ts";
import { redirects } from "./chromium/redirects.ts";
import { requests } from "./chromium/requests.ts";
import { rules } from "./chromium/rules.ts";
import { sniffing } from "./chromium/sniffing.ts";
import { sockets } from "./chromium/sockets.ts";
import { specialUrls } from "./chromium/special-urls.ts";
import { styles } from "./chromium/styles.ts";
import { superseded } from "./chromium/superseded.ts";
import { targets } from "./chromium/targets.ts";
import { teardown } from "./chromium/teardown.ts";
import { upgrades } from "./chromium/upgrades.ts";
import { windowReuse } from "./chromium/window-reuse.ts";
import { windows } from "./chromium/windows.ts";
import { workers } from "./chromium/workers.ts";

const parts = [
  rules,
  prefetchQueue,
  prefetch,
  prefetchServing,
  isolation,
  attempts,
  pointer,
  styles,
  prerender,
  prerenderResponses,
  newTabs,
  prerenderEnds,
  requests,
  openerPolicies,
  redirects,
  preflights,
  keepalive,
  workers,
  elements,
  preloads,
  upgrades,
  csp,
  sockets,
  connections,
  activation,
  authentication,
  opaqueBlocking,
  cache,
  sniffing,
  hsts,
  cookies,
  clearing,
  navigation,
  targets,
  specialUrls,
  contentTypes,
  errorPages,
  windows,
  history,
  frameHistory,
  frameBusting,
  superseded,
  duplicates,
  bfcache,
  noStore,
  groups,
  teardown,
  deferredFetches,
  windowReuse,
  bfcacheLimits,
  dismissal,
  lingering,
  lastRequests,
  navigationStart,
  postedPages,
  keepaliveLimits,
  cookieRaces,
];

export default definePatch({
  id: "chromium",
  summary: "Where Chromium 156 departs from the specs, behaves as Chromium does",
  breaks,
  constants: {
    deferredFetchUntrustworthyError: "SecurityError",
    documentAccept:
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
  },
  algorithms: combine(parts),
});
