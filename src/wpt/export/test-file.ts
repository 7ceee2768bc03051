import type { Model } from "../../model.ts";
import type { Scenario } from "../../scenario/types.ts";
import { Inexpressible } from "./inexpressible.ts";
import { findPlacement } from "./rehearsal.ts";
import { exportRoutes, markRoutes } from "./routes.ts";
import { type Translation, translate } from "./script.ts";
import { ownStage } from "./stage.ts";
import { unsupportedParts } from "./support.ts";

export interface ExportedTest {
  readonly source: string;
  /** The indexes of the steps whose own expectations the model does not meet. The test asserts what the model does. */
  readonly failedSteps: number[];
}

const scripts = [
  "/common/utils.js",
  "/common/dispatcher/dispatcher.js",
  "resources/page-script.js",
  "resources/scenario-documents.js",
  "resources/scenario-stores.js",
  "resources/scenario-helper.sub.js",
];

const asserts = /\.expect|\.fetchLater\(|\.sendBeacon\(|\.eval\(.*"(returns|throws)":/;
const usesStores = /cookie|localStorage|"storage"/i;
const allowsCaching = /"(cache-control|expires|etag|last-modified)"/i;

function oneLine(text: string): string {
  return text.replace(/[\s\0-\x1f]+/g, " ").trim();
}

/** The HTTP cache may answer a navigation with what was stored for another request, so that needs the test's script too. */
function cachedDocuments({ session }: Translation): string[] {
  if (!allowsCaching.test(JSON.stringify(session.routes))) return [];
  const navigations = [...session.traffic.fetches.values()].filter(
    ({ started }) => started.source === "navigation",
  );
  return [...new Set(navigations.flatMap(({ urls }) => urls.map((url) => url.hrefWithoutFragment)))];
}

/** A `.https.window.js` test. Pages must have been loaded if `rehearsalNeedsPages`. Throws `Inexpressible`. */
export function exportTest(scenario: Scenario, name: string, model: Model): ExportedTest {
  const [unsupported] = unsupportedParts(scenario);
  if (unsupported) throw unsupported;
  const routes = markRoutes(scenario.routes ?? []);
  const served = exportRoutes(routes);
  const own = translate(scenario, model, ownStage);
  if (!own.lines.some(({ text }) => asserts.test(text)))
    throw new Inexpressible("it gives a test nothing to assert");
  const { placement, lines } = findPlacement({ scenario, model, routes, own });
  const documents = cachedDocuments(own);
  const patches = model.patches.map(({ id }) => id).join(" and ");
  const source = [
    `// META: title=${oneLine(name)}`,
    "// META: timeout=long",
    ...scripts.map((path) => `// META: script=${path}`),
    "",
    `// Exported by uasim, with the values that its model gives${patches && ` under ${oneLine(patches)}`}.`,
    "",
    "promise_test(async (t) => {",
    "  const web = await Web.create(t, {",
    `    origins: ${JSON.stringify(placement)},`,
    ...(served.length > 0
      ? ["    routes: [", ...served.map((route) => `      ${JSON.stringify(route)},`), "    ],"]
      : []),
    ...(documents.length > 0 ? [`    documents: ${JSON.stringify(documents)},`] : []),
    ...(usesStores.test(JSON.stringify([scenario.state, routes, scenario.steps]))
      ? ["    clearsStores: true,"]
      : []),
    "  });",
    ...lines.map(({ text }) => `  ${text}`),
    `}, ${JSON.stringify(name)});`,
    "",
  ];
  return { source: source.join("\n"), failedSteps: own.session.failures.map(({ index }) => index) };
}
