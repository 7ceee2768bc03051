import type { NavigableEvent } from "../../navigables/events.ts";
import { about, type Narration, trouble } from "./line.ts";

const goes = {
  push: "navigates to",
  replace: "navigates in place to",
  reload: "reloads",
  traverse: "traverses history to",
};

const sources = {
  network: "",
  cache: " from the HTTP cache",
  prefetch: " from a prefetch",
  prerender: " from a prerender",
  bfcache: " from the back/forward cache",
};

const notKept = {
  leaving: (what: string) => `keeps ${what} out of the back/forward cache`,
  cached: (what: string) => `cannot keep ${what} any longer`,
  returning: (what: string) => `cannot restore ${what} from the back/forward cache`,
};

export const documentNarration: Narration<NavigableEvent["type"]> = {
  "navigable-created": ({ navigable, name, parent, opener }, cast) => {
    cast.introduce(navigable, name, "");
    if (parent !== null) return { who: name, text: `is a new frame in ${cast.get(parent).who}` };
    return opener === null ? null : { who: name, text: `is a new popup of ${cast.get(opener).who}` };
  },
  "navigable-destroyed": ({ navigable }, cast) => about(cast.get(navigable), () => "is gone"),
  "navigation-started": ({ navigation, navigable, url, method, historyHandling }, cast) => {
    const { who, what: shown } = cast.get(navigable);
    const verb = shown === "" ? "loads" : goes[historyHandling];
    return about(
      cast.introduce(navigation, who, url.href),
      () => `${verb} ${url.href}${method === "POST" ? " with a POST" : ""}`,
    );
  },
  "navigation-ended": ({ navigation, reason, detail }, cast) =>
    reason && trouble(cast.get(navigation).who, `gives up on ${cast.get(navigation).what}`, reason, detail),
  "document-created": ({ document, navigable, url, isInitialAboutBlank, error, detail }, cast) => {
    const { who } = cast.introduce(document, cast.get(navigable).who, isInitialAboutBlank ? "" : url.href);
    return error && trouble(who, "gets an error page", error, detail);
  },
  "document-activated": ({ document, navigable, url, source }, cast) => {
    if (cast.get(document).what === "") return null;
    const { who } = cast.introduce(navigable, cast.get(navigable).who, url.href);
    return about(cast.introduce(document, who, url.href), () => `shows ${url.href}${sources[source]}`);
  },
  "document-aborted": ({ document }, cast) =>
    about(cast.get(document), (what) => `cuts off the fetches of ${what}`),
  "document-not-kept": ({ document, when, reason, detail }, cast) =>
    trouble(cast.get(document).who, notKept[when](cast.get(document).what), reason, detail),
  "url-changed": ({ document, url }, cast) =>
    about(cast.get(document), () => `changes its URL to ${url.href}`),
  "visibility-changed": ({ navigable, visibility }, cast) =>
    about(cast.get(navigable), () => `is ${visibility}`),
  "tab-closing": null,
  "tab-discarded": ({ navigable }, cast) =>
    about(cast.get(navigable), () => "loses its documents, with no events"),
};
