import type { Quirk } from "../../quirk.ts";
import { absent } from "./absent.ts";
import { cache } from "./cache.ts";
import { canceling } from "./canceling.ts";
import { clearing } from "./clearing.ts";
import { cookies } from "./cookies.ts";
import { csp } from "./csp.ts";
import { elements } from "./elements.ts";
import { errorText } from "./error-text.ts";
import { icons } from "./icons.ts";
import { keepalive } from "./keepalive.ts";
import { leaving } from "./leaving.ts";
import { navigation } from "./navigation.ts";
import { preflights } from "./preflights.ts";
import { referrers } from "./referrers.ts";
import { requestHeaders } from "./request-headers.ts";
import { requests } from "./requests.ts";
import { serviceWorkers } from "./service-workers.ts";
import { streams } from "./streams.ts";

export const quirks: readonly Quirk[] = [
  absent,
  cache,
  canceling,
  clearing,
  cookies,
  csp,
  elements,
  errorText,
  icons,
  keepalive,
  leaving,
  navigation,
  preflights,
  referrers,
  requestHeaders,
  requests,
  serviceWorkers,
  streams,
].flat();
