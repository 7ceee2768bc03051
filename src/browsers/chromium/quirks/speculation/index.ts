import { activation } from "./activation.ts";
import { triedOnce } from "./attempts.ts";
import { forgetting } from "./forgetting.ts";
import { isolation } from "./isolation.ts";
import { pointerEvents } from "./pointer.ts";
import { prefetchMatching } from "./prefetch-matching.ts";
import { prefetchRequests } from "./prefetch-requests.ts";
import { prefetchServing } from "./prefetch-serving.ts";
import { prerenderEnds } from "./prerender-ends.ts";
import { prerenderLoading } from "./prerender-loading.ts";
import { prerenderRequests } from "./prerender-requests.ts";
import { prefetchQueue } from "./queue.ts";
import { rules } from "./rules.ts";
import { withServiceWorkers } from "./service-workers.ts";
import { rulesWaitForStyle } from "./styles.ts";

export const speculation = [
  rules,
  rulesWaitForStyle,
  pointerEvents,
  triedOnce,
  forgetting,
  prefetchQueue,
  prefetchRequests,
  prefetchMatching,
  prefetchServing,
  withServiceWorkers,
  isolation,
  prerenderLoading,
  prerenderRequests,
  prerenderEnds,
  activation,
].flat();
