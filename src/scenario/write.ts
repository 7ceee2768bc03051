import { Document, isCollection, isMap, isScalar, isSeq, type Node, visit } from "yaml";
import { declarationOf } from "../service-workers/declared-script.ts";
import { spell } from "./format/form.ts";
import { verbForms } from "./format/steps.ts";
import type { Route, RouteResponse, Scenario, Step } from "./types.ts";
import { routeKey } from "./url-pattern.ts";

type Fields = Record<string, unknown>;

const LINE_WIDTH = 110;

/** A step as a file spells it, with the verb as its first key. */
export function spellStep({ verb, ...fields }: Step): Fields {
  return spell(verb, verbForms[verb], fields);
}

function spellResponse(response: RouteResponse): object {
  const serviceWorker = typeof response.body === "string" && declarationOf(response.body);
  return serviceWorker ? { ...response, body: { serviceWorker } } : response;
}

function spellRoutes(routes: Route[]): Fields {
  const spelled: Fields = {};
  for (const route of routes) {
    // Of two routes with one key, only the first ever answers.
    const responses = route.responses.map(spellResponse);
    spelled[routeKey(route)] ??= responses.length === 1 ? responses[0] : responses;
  }
  return spelled;
}

/** Puts a collection on one line if it fits, or else does the same for its parts. */
function compact(node: unknown, room: number): void {
  if (!isCollection(node)) return;
  const json = JSON.stringify(node.toJSON());
  if (json.length <= room && !json.includes("\\n")) node.flow = true;
  else compactItems(node, room - 2);
}

function compactItems(node: unknown, room: number): void {
  if (isSeq(node)) for (const item of node.items) compact(item, room);
  if (!isMap(node)) return;
  for (const { key, value } of node.items)
    compact(value, room - String(isScalar(key) ? key.value : "").length);
}

function layOut(document: Document<Node>): void {
  visit(document, {
    Scalar(_, scalar) {
      // The library would leave a merge key, control characters and blank blocks open to misreading.
      if (typeof scalar.value === "string" && /^<<$|^\s|[\x7f-\x9f\uFEFF]/.test(scalar.value))
        scalar.type = "QUOTE_DOUBLE";
    },
  });
  for (const key of ["spec", "agent"]) compact(document.get(key), LINE_WIDTH - 10);
  for (const key of ["state", "routes", "schedule"]) compactItems(document.get(key), LINE_WIDTH - 10);
  const steps = document.get("steps");
  for (const step of isSeq(steps) ? steps.items : []) {
    if (isMap(step) && step.items.length === 1) compactItems(step, LINE_WIDTH - 10);
    else compact(step, LINE_WIDTH - 10);
  }
}

/** A scenario in the shape of a file. */
export function spellScenario(scenario: Scenario): Fields {
  const { name, description, spec, invariants, failOnPageError, agent, state, routes, steps, schedule } =
    scenario;
  return {
    name,
    description,
    spec: spec?.length === 1 ? spec[0] : spec,
    invariants,
    failOnPageError,
    agent,
    state,
    routes: routes && spellRoutes(routes),
    steps: steps.map(spellStep),
    schedule,
  };
}

/** YAML that loads back to the same scenario. */
export function writeScenario(scenario: Scenario): string {
  const document = new Document<Node>(spellScenario(scenario), { aliasDuplicateObjects: false });
  layOut(document);
  return document.toString({ lineWidth: 0, blockQuote: "literal", doubleQuotedAsJSON: true });
}
