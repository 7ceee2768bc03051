import type { Replacements } from "../../../agent/patch.ts";
import type { PreloadEntry } from "../../../fetch/preload.ts";
import { parseUrl } from "../../../infra/url.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, whether it is for a module script. */
    isModule?: boolean | undefined;
  }
}

/** A preload that the page itself refused is forgotten. One that failed on the network is not. */
function wasRefusedByPage({ request, response }: PreloadEntry): boolean {
  const reason = response?.error?.reason ?? "";
  if (reason === "nosniff") return request.destination === "style";
  return /^(csp|mixed-content|integrity-policy|redirect-userinfo)/.test(reason);
}

/** `Link` headers, and what they leave for later requests. */
export const preloads: Replacements = (base) => ({
  createElementRequest: (ua, client, url, load) =>
    Object.assign(base.createElementRequest(ua, client, url, load), { isModule: load.isModule }),

  /** Headers do not count. `fetch()` checks integrity for itself, and needs the network to keep a request alive. */
  preloadServes(ua, entry, request) {
    if (request.keepalive || request.source === "revalidation" || wasRefusedByPage(entry)) return false;
    if (request.source === "fetch") return true;
    return !entry.request.isModule === !request.isModule && base.preloadServes(ua, entry, request);
  },

  processHeaderLink(ua, document, link) {
    if (parseUrl(link.target, document.url)?.href === document.url.href) return;
    const process = () => base.processHeaderLink(ua, document, link);
    if (link.relations.includes("compression-dictionary")) document.afterLoad.push(process);
    else process();
    if (!link.relations.includes("prefetch")) return;
    const crossOrigin = link.attributes.get("crossorigin");
    ua.fetchElementResource(
      document.environment,
      { url: link.target, destination: "", hint: "prefetch", crossOrigin },
      () => {},
    );
  },
});
