import type { StorageEvent } from "../../storage/events.ts";
import type { Line, Narration } from "./line.ts";

function stored(text: string, isIsolated = false): Line {
  return { who: "storage", text: isIsolated ? `${text}, in a prefetch's isolated partition` : text };
}

const removals = { clearing: "clears", expiry: "expires", eviction: "evicts" };

export const storageNarration: Narration<StorageEvent["type"]> = {
  "cookie-stored": ({ cookie: { name, domain, partition }, isIsolated }) =>
    stored(
      `keeps the cookie ${name} for ${domain}${partition === null ? "" : ` under ${partition}`}`,
      isIsolated,
    ),
  "cookie-removed": ({ cookie: { name, domain }, by, isIsolated }) =>
    stored(
      `${removals[by]} the cookie ${name} for ${domain}${by === "eviction" ? ", since the site has too many or too large ones" : ""}`,
      isIsolated,
    ),
  // Nearly every response is stored, so the timeline tells only when one is used or removed.
  "cache-stored": null,
  "cache-removed": ({ url, partition, by, isIsolated }) =>
    stored(
      `${by === "clearing" ? "clears" : "invalidates"} the cached ${url.href} under ${partition}`,
      isIsolated,
    ),
  "cache-api-changed": ({ url, change }) =>
    stored(change === "put" ? `puts ${url.href} in a cache` : `deletes ${url.href} from a cache`),
  "storage-cleared": ({ key }) => stored(`clears the web storage of ${key.replace(" ", " under ")}`),
  "clearing-began": ({ origin, partition, types, isIsolated }) =>
    stored(
      `honours Clear-Site-Data from ${origin.serialized} under ${partition}: ${types.join(", ")}`,
      isIsolated,
    ),
  "clearing-ended": null,
};
