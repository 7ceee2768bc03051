import type { Model } from "../../../model.ts";
import type { Scenario } from "../../../scenario/types.ts";
import { needsPages } from "../../../session/pages.ts";
import { Inexpressible } from "./inexpressible.ts";
import { originsIn, type Placement, placements, relocate } from "./origins.ts";
import { exportRoutes } from "./routes.ts";
import { translateSteps } from "./script.ts";

export interface ExportedTest {
  readonly source: string;
  /** The indexes of the steps whose own expectations the model does not meet. The test asserts what the model does. */
  readonly failedSteps: number[];
}

/** WPT has only two sites, so some of a scenario's may have to share one. The model says whether that changes anything. */
function choosePlacement(scenario: Scenario, model: Model, lines: string[], routes: object[]): Placement {
  const origins = originsIn(lines.join("\n") + JSON.stringify(routes));
  const hasRoom = new Set(origins.map(({ schemelessSite }) => schemelessSite)).size <= 2;
  for (const placement of placements(origins)) {
    if (hasRoom) return placement;
    const moved = translateSteps(JSON.parse(relocate(JSON.stringify(scenario), placement)), model);
    if (moved.lines.join("\n") === relocate(lines.join("\n"), placement)) return placement;
  }
  throw new Inexpressible("its result depends on more sites, hosts or ports than WPT has");
}

function oneLine(text: string): string {
  return text.replace(/[\s\0-\x1f]+/g, " ").trim();
}

/** A `.https.window.js` test. Throws `Inexpressible`. */
export function exportTest(scenario: Scenario, name: string, model: Model): ExportedTest {
  for (const key of ["state", "agent", "schedule"] as const)
    if (Object.keys(scenario[key] ?? {}).length > 0)
      throw new Inexpressible(`a test cannot choose a browser's "${key}"`, [key]);
  const routes = exportRoutes(scenario.routes ?? []);
  const { lines, failedSteps } = translateSteps(scenario, model);
  if (needsPages(scenario))
    throw new Inexpressible("a route's body would run as a script or a style sheet", ["routes"]);
  if (!lines.some((line) => /\.expect|\.fetchLater\(|\.sendBeacon\(/.test(line)))
    throw new Inexpressible("it gives a test nothing to assert");
  const origins = choosePlacement(scenario, model, lines, routes);
  const patches = model.patches.map(({ id }) => id).join(" and ");
  const source = [
    `// META: title=${oneLine(name)}`,
    "// META: timeout=long",
    ...[
      "/common/utils.js",
      "/common/dispatcher/dispatcher.js",
      "resources/page-script.js",
      "resources/scenario-helper.sub.js",
    ].map((path) => `// META: script=${path}`),
    "",
    `// Exported by uasim, with the values that its model gives${patches && ` under ${oneLine(patches)}`}.`,
    "",
    "promise_test(async (t) => {",
    "  const web = await Web.create(t, {",
    `    origins: ${JSON.stringify(origins)},`,
    ...(routes.length > 0
      ? ["    routes: [", ...routes.map((route) => `      ${JSON.stringify(route)},`), "    ],"]
      : []),
    "  });",
    ...lines.map((line) => `  ${line}`),
    `}, ${JSON.stringify(name)});`,
    "",
  ];
  return { source: source.join("\n"), failedSteps };
}
