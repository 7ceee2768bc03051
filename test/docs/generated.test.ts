import { basename } from "node:path";
import { expect, test } from "vitest";
import { lifeCycles } from "../../src/agent/life-cycles.ts";
import { reasonsByTopic } from "../../src/agent/reasons.ts";
import { chromium } from "../../src/browsers/chromium/profile.ts";
import { firefox } from "../../src/browsers/firefox/profile.ts";
import { quirkScenarios as chromiumScenarios } from "../browsers/chromium/scenarios.ts";
import { quirkScenarios as firefoxScenarios } from "../browsers/firefox/scenarios.ts";

const notice = "<!-- Made from the code by `npx vitest run test/docs --update`. -->";
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

test("the manual's reason codes are those of the code", async () => {
  const sections = Object.entries(reasonsByTopic).map(([topic, reasons]) => {
    const rows = Object.entries(reasons).map(
      ([code, [text, spec]]) => `| [\`${code}\`](${spec}) | ${text.replaceAll("*", "\\*")} |`,
    );
    return [`## ${capitalized(topic)}`, "", "| Code | Meaning |", "| --- | --- |", ...rows].join("\n");
  });
  const intro = [
    "Every request that is blocked, rule that is dropped, prefetch that goes unused and header that does nothing has one",
    "of these codes. `--trace` and failed expectations show it, and an expectation's `reason` checks it. Each links to its spec.",
  ].join("\n");
  await expect(`${[notice, "# Reason codes", intro, ...sections].join("\n\n")}\n`).toMatchFileSnapshot(
    "../../docs/reasons.md",
  );
});

test("the manual's diagrams are those of the machines", async () => {
  const sections = lifeCycles.map(({ name, spec, initial, table }) => {
    const arrows = [...table].flatMap(([from, row]) =>
      [...row].map(([trigger, to]) => `  ${from} --> ${to}: ${trigger}`),
    );
    return [
      `## [${capitalized(name)}](${spec})`,
      "",
      "```mermaid",
      "stateDiagram-v2",
      "  direction LR",
      `  [*] --> ${initial}`,
      ...arrows,
      "```",
    ].join("\n");
  });
  const intro =
    "The log has each of these moves as a `transition` event. Any other move is a spec violation.";
  await expect(`${[notice, "# Life cycles", intro, ...sections].join("\n\n")}\n`).toMatchFileSnapshot(
    "../../docs/life-cycles.md",
  );
});

/** The heading for each file of scenarios, in the order of the page. */
const quirkTopics = {
  absent: "Missing features",
  leaving: "Leaving a page",
  deferred: "Deferred fetches",
  keepalive: "Keepalive requests",
  "service-workers": "Service workers",
  requests: "Requests",
  redirects: "Redirects",
  preflights: "Preflights",
  responses: "Responses",
  connections: "Connections",
  logins: "Logins",
  streams: "Event streams and WebSockets",
  elements: "Elements",
  "own-requests": "Icons, manifests, styles and the preload scanner",
  cache: "The HTTP cache",
  cookies: "Cookies",
  csp: "Content Security Policy",
  navigation: "Navigation",
  tabs: "Tabs and error pages",
  history: "History and the back/forward cache",
  rules: "Speculation rules",
  prefetch: "Prefetch",
  prerender: "Prerendering",
  clearing: "Clear-Site-Data",
};

test.each([
  ["Chromium", chromium, chromiumScenarios, "https://source.chromium.org/chromium/chromium/src/+/main:"],
  ["Firefox", firefox, firefoxScenarios, "https://github.com/mozilla-firefox/firefox/blob/main/"],
])("the manual's quirks are those of %s's profile", async (browser, profile, quirkScenarios, code) => {
  const row = (...cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const table = (heads, rows) => [row(...heads), row(...heads.map(() => "---")), ...rows].join("\n");
  const sourceOf = ({ source }) => {
    const [path, symbol] = source.split(": ");
    const link = code + path;
    return source === "observed" ? "Observed" : `[\`${symbol ?? basename(path)}\`](${link})`;
  };
  const all = quirkScenarios.map(([, { scenario, source }]) => ({
    ...scenario,
    name: `${source.name}.`,
    topic: basename(source.file, ".yaml"),
    quirk: profile.quirks.find(({ id }) => scenario.spec?.[0] === `${profile.id}/${id}`),
  }));
  expect(Object.keys(quirkTopics)).toEqual(expect.arrayContaining(all.map(({ topic }) => topic)));
  const rowsOf = (quirk) => {
    const own = all.filter((one) => one.quirk === quirk);
    const lead = (inModel) => row(`\`${quirk.id}\``, quirk.summary, inModel, sourceOf(quirk));
    if (own.length === 1) return [lead(own[0].description)];
    return [lead(""), ...own.map(({ name, description }) => row("", name, description, ""))];
  };
  const sections = Object.entries(quirkTopics).flatMap(([topic, heading]) => {
    const quirks = all.filter(
      (one) => one.topic === topic && one.quirk && one === all.find(({ quirk }) => quirk === one.quirk),
    );
    const rows = quirks.flatMap(({ quirk }) => rowsOf(quirk));
    return rows.length > 0
      ? [`## ${heading}`, table(["Quirk", `In ${browser}`, "In the living model", "Source"], rows)]
      : [];
  });
  const settings = Object.entries(profile.settings).flatMap(([key, value]) => {
    const own = all.filter(
      ({ quirk, agent = {} }) =>
        !quirk && Object.keys(agent).findLast((name) => name in profile.settings) === key,
    );
    const cases = own.length > 0 ? own : [{ name: "", description: "" }];
    return cases.map(({ name, description }, index) =>
      row(index === 0 ? `\`${key}: ${value}\`` : "", name, description),
    );
  });
  const intro = [
    `This page lists all that the [\`${profile.id}\` profile](${profile.id}.md) changes. The living model is uasim with no profile: it follows the specs.`,
    `\`--spec ${profile.id}/QUIRK\` turns on one quirk alone. A quirk with several scenarios has a row for each.`,
    `A source is a place in ${browser}'s code. "Observed" means that the behaviour was seen in a real ${browser}, and its code was not found.`,
  ].join("\n");
  const parts = [
    ...[notice, `# ${browser}'s quirks and settings`, intro, ...sections, "## Settings"],
    "These are [settings of the agent](scenarios.md) that the profile makes.",
    all.every(({ quirk }) => quirk)
      ? Object.entries(profile.settings)
          .map(([key, value]) => `- \`${key}: ${value}\``)
          .join("\n")
      : table(["Setting", `In ${browser}`, "In the living model"], settings),
  ];
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot(`../../docs/${profile.id}-quirks.md`);
});
