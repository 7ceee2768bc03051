// What may make the table say less than it seems to.

import { formatNumber } from "../../infra/numbers.ts";
import type { Note } from "../../log/notes.ts";
import { joinUnmodelled } from "../../report/terminal.ts";
import type { Warning } from "../../runner/result.ts";
import { groupBy, Habits } from "./habits.ts";
import { type Row, sendingsOf } from "./rows.ts";
import {
  endpointOf,
  isOfFirstPage,
  isUpToLeaving,
  isWhileStaying,
  type Outcome,
  type Sending,
} from "./sendings.ts";
import { STAND_IN } from "./trips.ts";

const MOST_OF_A_KIND = 5;

/** The warnings of a run that bear on what its page sends. */
const PASSED_ON = new Set([
  "uncaught-error",
  "not-modelled",
  "body-not-recorded",
  "connection-failed",
  "unused-route",
  "timer-never-ran",
  "closed-while-loading",
]);

function notes(reason: string, texts: readonly string[]): Note[] {
  return [...new Set(texts)].slice(0, MOST_OF_A_KIND).map((text) => ({ text, reason }));
}

export function warningsOfRuns(warnings: readonly Warning[]): Note[] {
  const joined = joinUnmodelled(warnings.filter(({ reason }) => PASSED_ON.has(reason ?? "")));
  return [...PASSED_ON].flatMap((code) =>
    notes(
      code,
      joined.flatMap(({ reason, text }) => (reason === code ? text : [])),
    ),
  );
}

/** A script or its settings that nobody served may be the very library that should have reported. */
export function warningsOfStandIns(
  { sendings, observation }: Outcome,
  isWatched: (sending: Sending) => boolean,
): Note[] {
  const needed = sendings.filter((sending) => {
    const { route, kind, method } = sending.attempt;
    const isRead = ["script", "worker", "fetch", "XMLHttpRequest"].includes(kind) && method === "GET";
    return (
      route === STAND_IN &&
      isRead &&
      isOfFirstPage(sending) &&
      !isWatched(sending) &&
      !sending.attempt.isReport
    );
  });
  const page = observation.attempts.find(({ kind }) => kind === "document");
  const missing = [
    ...(page?.route === STAND_IN ? [endpointOf(page.url)] : []),
    ...needed.map(({ endpoint }) => endpoint),
  ];
  const isError = page !== undefined && (page.status ?? 0) >= 400;
  return [
    ...notes("answered-with-error", isError ? [`the page ${page.url} is a ${page.status}`] : []),
    ...notes(
      "not-asked",
      missing.map((endpoint) => {
        const ask = `--live ${new URL(endpoint).origin}`;
        return `${endpoint} got an empty answer, so the page may send less than it really does; give it a route, or add ${ask}`;
      }),
    ),
  ];
}

/** The events that say when they happened, and are sent again later with the user still there. */
function retriedAtStandIn(sendings: readonly Sending[]): Sending[] {
  const dated = sendings.filter(
    (one) => isWhileStaying(one) && one.attempt.route === STAND_IN && (one.id ?? one.madeAt) !== null,
  );
  return groupBy(dated, ({ id, shape, madeAt }) => id ?? `${shape} ${madeAt}`).flatMap(([first, ...rest]) =>
    rest.filter(({ attempt }) => attempt.time !== first?.attempt.time),
  );
}

export function warningsOfRows(
  rows: readonly Row[],
  stay: Outcome,
  isWatched: (sending: Sending) => boolean,
): Note[] {
  const listed = new Set(rows.flatMap((row) => row.get(stay) ?? []));
  const rejected = [...listed].filter(({ attempt }) => attempt.arrivals > 0 && (attempt.status ?? 0) >= 400);
  const late = stay.sendings.filter(
    (sending) => isWatched(sending) && isUpToLeaving(sending) && !listed.has(sending),
  );
  const unmade = rows.flatMap((row) => {
    const { firstMadeAfter, staying } = new Habits(row, { stay });
    const what = staying[0]?.name ?? staying[0]?.endpoint;
    if (firstMadeAfter === undefined) return [];
    return `the page makes ${what} only ${formatNumber(Math.round(firstMadeAfter))} ms after the user has left; to see its fate, raise --wait`;
  });
  return [
    ...notes("left-too-soon", unmade),
    ...notes(
      "stand-in-refused",
      retriedAtStandIn([...listed]).map(
        ({ endpoint }) =>
          `the page sends ${endpoint} the same event again, as if it did not accept an empty 200, and may hold others back; give that URL a route that answers as the real server does`,
      ),
    ),
    ...notes(
      "answered-with-error",
      rejected.map(
        ({ endpoint, attempt }) => `${endpoint} answers ${attempt.status}, which counts as delivered here`,
      ),
    ),
    ...notes(
      "unreadable-body",
      sendingsOf(rows)
        .filter(({ isOpaque }) => isOpaque)
        .map(
          ({ endpoint }) =>
            `${endpoint} gets bodies that are not text, so each counts as one event, and only the very same bytes count as a duplicate`,
        ),
    ),
    ...notes(
      "left-too-soon",
      late.map(
        ({ name, endpoint }) =>
          `the page sends ${name ?? endpoint} as it is left only if it has been open for longer, so that is not in the table; raise --wait`,
      ),
    ),
  ];
}
