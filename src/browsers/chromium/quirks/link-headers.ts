import { parseUrl } from "../../../infra/url.ts";
import { linkHeaderPrefetch } from "../../common/elements.ts";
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

const prefetchIsFetched: Quirk = { ...linkHeaderPrefetch, after: [dictionaryAfterLoad.id] };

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
