import { parseUrl } from "../../../infra/url.ts";
import type { Quirk } from "../../quirk.ts";

const dictionaryAfterLoad: Quirk = {
  id: "link-header-dictionary-after-load",
  summary: "A compression dictionary that a `Link` header names is requested only once the page has loaded.",
  source: "observed",
  algorithms: (base) => ({
    processHeaderLink(ua, document, link) {
      const process = () => base.processHeaderLink(ua, document, link);
      if (link.relations.includes("compression-dictionary")) document.afterLoad.push(process);
      else process();
    },
  }),
};

const prefetchIsFetched: Quirk = {
  id: "link-header-prefetch",
  summary: "A `Link` header with `rel=prefetch` is fetched, as a `<link>` element is.",
  source: "observed",
  after: [dictionaryAfterLoad.id],
  algorithms: (base) => ({
    processHeaderLink(ua, document, link) {
      base.processHeaderLink(ua, document, link);
      if (!link.relations.includes("prefetch")) return;
      const crossOrigin = link.attributes.get("crossorigin");
      ua.fetchElementResource(
        document.environment,
        { url: link.target, destination: "", hint: "prefetch", crossOrigin, isFromLinkHeader: true },
        () => {},
      );
    },
  }),
};

const ownUrlIgnored: Quirk = {
  id: "link-header-to-itself-ignored",
  summary: "A `Link` header that names its own document is ignored.",
  source: "observed",
  after: [prefetchIsFetched.id],
  algorithms: (base) => ({
    processHeaderLink(ua, document, link) {
      if (parseUrl(link.target, document.url)?.href !== document.url.href)
        base.processHeaderLink(ua, document, link);
    },
  }),
};

export const linkHeaders = [dictionaryAfterLoad, prefetchIsFetched, ownUrlIgnored];
