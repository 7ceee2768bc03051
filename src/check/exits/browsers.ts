// Surveys a page in each browser, and puts the results in one table.
import { living } from "../../agent/patch.ts";
import { profiles, usualBrowser } from "../../browsers/index.ts";
import { plural } from "../../infra/numbers.ts";
import type { Note } from "../../log/notes.ts";
import { quirkIds } from "../../patches/index.ts";
import { formatExitsFailure, labelOf } from "../../report/exits.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/types.ts";
import { withoutQuery } from "../../scenario/url-pattern.ts";
import { type Cell, type Ran, type Surveyed, surveyExits } from "./exits.ts";
import type { Plan } from "./plan.ts";
import type { ExitRequest, ExitResult, ExitsFailure, ExitsResult, Watched } from "./result.ts";

/** Runs a scenario, under its own `spec`, against the user's site. It is told which cell that is for, if any. */
export type RunInBrowser = (scenario: Scenario, cell?: Cell & { browser: string }) => Promise<Ran>;

/** One browser's survey, with its rows numbered as in the whole table. */
interface Column extends Surveyed {
  readonly browser: string;
  readonly rows: readonly number[];
}

const nameOf = (browser: string): string => profiles.find(({ id }) => id === browser)?.name ?? browser;

/** Which browsers decide the result, and which are only shown beside those. `flagged` are the patches of `--spec`. */
function chooseBrowsers(
  plan: Plan,
  own: readonly string[],
  flagged: readonly string[],
): { judged: string[]; others: string[] } {
  const ids = profiles.map(({ id }) => id);
  const isBaseline = (name: string) => name === living.id || ids.includes(name);
  if (plan.browsers.length > 0) {
    const clash = flagged.find(isBaseline);
    if (clash)
      throw new BadInput(
        `--browser cannot go with the spec ${clash}, which also says whose behaviour to simulate`,
      );
    return { judged: ids.filter((id) => plan.browsers.includes(id)), others: [] };
  }
  const named = [...own, ...flagged];
  const first = named.findLast(isBaseline) ?? usualBrowser.id;
  const isChosen = named.some((name) => isBaseline(name) || quirkIds().includes(name));
  return { judged: [first], others: isChosen ? [] : ids.filter((id) => id !== first) };
}

/** What makes two browsers' rows the same kind of event, the surest first. A page may choose a means or a URL by browser. */
const likenesses: readonly ((kind: Watched) => string)[] = [
  ({ method, url, event, body }) => JSON.stringify([method, url, event, body]),
  ({ url, event }) => JSON.stringify([withoutQuery(url), event]),
  (kind) => JSON.stringify(kind.event ?? kind),
];

/** Gives each kind its row of the table, to which it adds those that are new. */
function placeRows(table: Watched[], kinds: readonly Watched[]): number[] {
  const rows = kinds.map(() => -1);
  for (const likeness of likenesses) {
    const keys = table.map(likeness);
    for (const [at, kind] of kinds.entries()) {
      const key = likeness(kind);
      if (rows[at] === -1) rows[at] = keys.findIndex((other, row) => other === key && !rows.includes(row));
    }
  }
  return rows.map((row, at) => (row < 0 ? table.push(kinds[at] as Watched) - 1 : row));
}

function neverSent(request: ExitRequest, browser: string): ExitRequest {
  return {
    ...request,
    count: 0,
    fate: "lost",
    repeats: 0,
    arrivesOnNextVisit: false,
    step: null,
    why: { text: `the page never sends it in ${nameOf(browser)}`, reason: "not-sent-in-browser" },
    advice:
      "check that an API is there before using it, and otherwise send with sendBeacon as the page is hidden",
  };
}

/** What the first browser sends and a later one does not is lost there. One with no name may have gone to another URL. */
function columnOf(browser: string, surveyed: Surveyed, table: Watched[], first: Column | undefined): Column {
  const known = table.length;
  const rows = placeRows(table, surveyed.watched);
  const unsent = first?.rows.filter((row) => !rows.includes(row)) ?? [];
  const ownRows = first ? rows.filter((row) => row >= known) : [];
  const isNamed = (row: number) => table[row]?.event !== null;
  const lost = unsent.filter((row) => isNamed(row) || ownRows.every(isNamed));
  const exits = surveyed.exits.map((cell) => {
    const twin = first?.exits.find(({ exit, network }) => exit === cell.exit && network === cell.network);
    const requests = [
      ...cell.requests.map((request) => ({ ...request, row: rows[request.row] as number })),
      ...(twin?.requests ?? [])
        .filter(({ row }) => lost.includes(row))
        .map((request) => neverSent(request, browser)),
    ];
    return { ...cell, requests: requests.sort((a, b) => a.row - b.row) };
  });
  const labels = (some: readonly number[]) => some.map((row) => labelOf(table[row] as Watched)).join(", ");
  const text = `in ${nameOf(browser)} the page sends ${labels(ownRows)}${unsent.length > 0 ? `, and not ${labels(unsent)}` : " too"}`;
  const warnings = ownRows.length > 0 ? [{ text, reason: "other-events-in-browser" }] : [];
  return {
    ...surveyed,
    browser,
    rows: [...rows, ...lost],
    exits,
    warnings: [...surveyed.warnings, ...warnings],
  };
}

function checkOnce(watched: readonly Watched[], { exits, rows }: Column): ExitsFailure[] {
  return exits.flatMap(({ exit, network, requests }) =>
    rows.flatMap((row): ExitsFailure[] => {
      const { fate, count = 0, repeats = 0, why } = requests.find((request) => request.row === row) ?? {};
      if (fate === "delivered" && count + repeats === 1) return [];
      const what =
        fate === undefined
          ? "is not sent"
          : fate === "delivered"
            ? `arrives ${plural(count + repeats, "time")}`
            : `is ${fate}`;
      return [
        {
          exit,
          network,
          message: `${labelOf(watched[row] as Watched)} ${what}${why ? `: ${why.text}` : ""}`,
        },
      ];
    }),
  );
}

/** What would have failed, had the browser been one that counts. */
function warningsInPlaceOf(column: Column, misses: readonly ExitsFailure[]): Note[] {
  const { browser, failures } = column;
  const [miss] = misses;
  const more = misses.length > 1 ? `, and ${misses.length - 1} more` : "";
  const all = profiles.map(({ id }) => id).join();
  return [
    ...failures.map((failure) => ({
      text: `in ${nameOf(browser)}: ${formatExitsFailure(failure)}`,
      reason: "stopped-in-browser",
    })),
    ...(miss
      ? [
          {
            text: `in ${nameOf(browser)}, not every event arrives exactly once (${formatExitsFailure(miss)}${more}); to fail for that, give --browser ${all}`,
            reason: "not-once-in-browser",
          },
        ]
      : []),
  ];
}

/** A warning that only a later browser gives says so. */
function warningsOf(columns: readonly Column[]): Note[] {
  const [first, ...later] = columns as [Column, ...Column[]];
  const isNew = ({ text }: Note) => !first.warnings.some((old) => old.text === text);
  const placed = (note: Note, name: string) =>
    note.text.includes(name) ? note : { ...note, text: `in ${name}: ${note.text}` };
  return [
    ...first.warnings,
    ...later.flatMap(({ browser, warnings }) =>
      warnings.filter(isNew).map((note) => placed(note, nameOf(browser))),
    ),
  ];
}

/** `flagged` names the patches that `run` puts over each scenario's own. Throws `BadInput`. */
export async function surveyBrowsers(
  loaded: LoadedScenario,
  plan: Plan,
  flagged: readonly string[],
  run: RunInBrowser,
): Promise<ExitsResult> {
  const own = loaded.scenario.spec ?? [];
  const { judged, others } = chooseBrowsers(plan, own, flagged);
  const watched: Watched[] = [];
  const columns: Column[] = [];
  for (const browser of [...judged, ...others]) {
    const [first] = columns;
    // A page that cannot be reached, or a budget that is spent, would only be so again.
    if (first?.isCutShort) break;
    const spec = [browser, ...own, ...(plan.browsers.length > 0 ? [browser] : [])];
    const survey = surveyExits(
      loaded,
      plan,
      { browser, mayBeSilent: first !== undefined },
      (scenario, cell) => run({ ...scenario, spec }, cell && { ...cell, browser }),
    );
    const surveyed = await survey.catch((error: unknown): Surveyed => {
      if (!(first && error instanceof BadInput)) throw error;
      return {
        watched: [],
        exits: [],
        standIns: [],
        failures: [{ message: error.reason }],
        warnings: [],
        isCutShort: true,
      };
    });
    columns.push(columnOf(browser, surveyed, watched, first));
  }
  const [counted, shown] = [columns.slice(0, judged.length), columns.slice(judged.length)];
  const missesOf = (column: Column) => (plan.once ? checkOnce(watched, column) : []);
  const failures = counted.flatMap((column) =>
    [...column.failures, ...missesOf(column)].map((failure) =>
      judged.length > 1 ? { ...failure, browser: column.browser } : failure,
    ),
  );
  const exitsOf = (some: readonly Column[]): ExitResult[] => some.flatMap(({ exits }) => exits);
  return {
    ok: failures.length === 0,
    watched,
    exits: exitsOf(counted),
    otherBrowsers: exitsOf(shown),
    standIns: [...new Set(columns.flatMap(({ standIns }) => standIns))],
    failures,
    warnings: [
      ...warningsOf(columns),
      ...shown.flatMap((column) => warningsInPlaceOf(column, missesOf(column))),
    ],
  };
}
