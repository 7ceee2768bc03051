import { plural } from "../../infra/numbers.ts";
import type { SpeculationEvent } from "../../speculation/events.ts";
import { about, type Narration, trouble } from "./line.ts";

export const speculationNarration: Narration<SpeculationEvent["type"]> = {
  "rules-added": ({ owner, rules }, cast) =>
    about(cast.get(owner), () => `gains ${plural(rules, "speculation rule")}`),
  "rules-removed": ({ owner }, cast) => about(cast.get(owner), () => "loses a set of speculation rules"),
  "rules-dropped": ({ owner, where, reason, detail }, cast) =>
    trouble(cast.get(owner).who, `drops ${where || "a rule set"}`, reason, detail),
  "speculation-pass": null,
  "speculation-skipped": ({ owner, kind, url, reason }, cast) =>
    trouble(cast.get(owner).who, `does not ${kind} ${url.href}`, reason),
  "prefetch-started": ({ record, owner, url, eagerness }, cast) =>
    about(
      cast.introduce(record, cast.get(owner).who, url.href),
      (what) => `prefetches ${what} (${eagerness})`,
    ),
  "prefetch-discarded": ({ record, url, reason, detail }, cast) =>
    trouble(cast.get(record).who, `discards the prefetch of ${url.href}`, reason, detail),
  "prerender-started": ({ prerender, owner, navigable, url }, cast) =>
    about(
      cast.introduce(prerender, cast.get(owner).who, url.href),
      (what) => `prerenders ${what} in ${cast.get(navigable).who}`,
    ),
  "prerender-destroyed": ({ prerender, url, reason, detail }, cast) =>
    trouble(cast.get(prerender).who, `destroys the prerender of ${url.href}`, reason, detail),
  "speculation-used": ({ navigation, record, as }, cast) => ({
    who: cast.get(navigation).who,
    tone: "green",
    text: `uses the ${as} of ${cast.get(record).what}`,
  }),
  "speculation-unused": ({ navigation, url, reason }, cast) =>
    trouble(cast.get(navigation).who, `does not use the record for ${url.href}`, reason),
  "frame-held": ({ navigable, url }, cast) =>
    about(cast.get(navigable), () => `waits for activation before it loads ${url.href}`),
};
