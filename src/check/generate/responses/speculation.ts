import { ruleSet, searchVariances } from "../rules.ts";
import { type Ask, forDocuments, headerTrait, type Trait } from "./trait.ts";

const forSpeculation = (odds: number) => (ask: Ask) =>
  ask.isDocument && ask.request.header("sec-purpose") !== null ? odds : 0;

export const speculationTraits: readonly Trait[] = [
  headerTrait("no-vary-search", "No-Vary-Search", forSpeculation(0.6), searchVariances),
  headerTrait("prerender", "Supports-Loading-Mode", forSpeculation(0.4), [
    "credentialed-prerender",
    "credentialed-prerender, prerender-cross-origin-frames",
    "prerender-cross-origin-frames",
    "uncredentialed-prefetch",
  ]),
  headerTrait("rules-header", "Speculation-Rules", forDocuments(0.4), [
    '"/rules"',
    '"https://b.example/rules"',
    '"/rules", "/d/rules"',
    "rules",
    '"/rules',
  ]),
  {
    feature: "rules-header",
    odds: ({ purpose }) => (purpose === "speculationrules" ? 2 : 0),
    add(response, draw, { origin }) {
      const rules = ruleSet(draw, origin, draw.random.pick(["prefetch", "prerender"]));
      response.body = typeof rules === "string" ? rules : JSON.stringify(rules);
      if (draw.random.chance(0.9)) response.headers["Content-Type"] = "application/speculationrules+json";
    },
  },
];
