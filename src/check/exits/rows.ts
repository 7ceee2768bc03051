// Gathers what all the trips sent into the rows of the table: one for each kind of event.
import { getOrCreate } from "../../infra/lists.ts";
import { withoutDates } from "./events.ts";
import type { Watched } from "./result.ts";
import {
  isOfFirstPage,
  isPlain,
  isUpToLeaving,
  isWhileStaying,
  type Outcome,
  predatesPage,
  type Sending,
} from "./sendings.ts";

/** The sendings of one kind of event, by trip. */
export type Row = Map<Outcome, Sending[]>;

const LONGEST_EXCERPT = 60;

export const sendingsOf = (rows: readonly Row[]): Sending[] =>
  rows.flatMap((row) => [...row.values()].flat());

function addTo(row: Row, outcome: Outcome, sending: Sending): void {
  getOrCreate(row, outcome, () => []).push(sending);
}

/** Events are alike if they have one shape and one endpoint. A named one is also known by its id, wherever it is sent. */
function byShape(outcomes: readonly Outcome[], isWatched: (sending: Sending) => boolean): Row[] {
  const rows = new Map<string, Row>();
  for (const outcome of outcomes) {
    for (const sending of outcome.sendings.filter(isWatched)) {
      const { endpoint, shape, name, id } = sending;
      const key = `${endpoint} ${shape}`;
      const idKey = name !== null && id !== null ? `${new URL(endpoint).origin} ${id}` : key;
      const row = rows.get(key) ?? rows.get(idKey) ?? new Map();
      rows.set(key, row).set(idKey, row);
      addTo(row, outcome, sending);
    }
  }
  return [...new Set(rows.values())];
}

interface Candidate {
  readonly row: Row;
  readonly endpoint: string;
  /** The trips in which the page had sent it by the time that it was left. */
  readonly trips: Set<Outcome>;
  readonly isSentWhileStaying: boolean;
}

/** A named event that only a click or a lost network brings about is no other form of anything. */
function candidateOf(row: Row): Candidate | undefined {
  const trips = [...row].flatMap(([outcome, sendings]) => (sendings.some(isUpToLeaving) ? outcome : []));
  const [first] = sendingsOf([row]);
  const isGeneral =
    first?.name === null || trips.some((outcome) => outcome.exit === null || isPlain(outcome));
  if (!first || trips.length === 0 || !isGeneral) return undefined;
  const isSentWhileStaying = sendingsOf([row]).some(isWhileStaying);
  return { row, endpoint: first.endpoint, trips: new Set(trips), isSentWhileStaying };
}

/**
 * A page may word one event differently on each exit, as with `{ persisted: true }`. So rows for one endpoint are
 * joined if no trip has both. Otherwise each would seem lost wherever the other was sent.
 */
function joinAlternatives(rows: readonly Row[]): Row[] {
  const byEndpoint = new Map<string, Candidate[]>();
  return rows.filter((row) => {
    const candidate = candidateOf(row);
    if (!candidate) return true;
    const earlier = getOrCreate(byEndpoint, candidate.endpoint, () => []);
    const free = earlier.filter(({ trips }) => ![...candidate.trips].some((trip) => trips.has(trip)));
    const twin = free.find((one) => one.isSentWhileStaying === candidate.isSentWhileStaying) ?? free[0];
    if (!twin) return earlier.push(candidate) > 0;
    for (const trip of candidate.trips) twin.trips.add(trip);
    for (const [outcome, sendings] of row) {
      const joined = [...(twin.row.get(outcome) ?? []), ...sendings];
      twin.row.set(
        outcome,
        joined.sort((a, b) => a.attempt.step - b.attempt.step || a.attempt.time - b.attempt.time),
      );
    }
    return false;
  });
}

/** The kinds of event that the page makes. What only later pages make is left out, and so is what only a control shows. */
export function rowsOf(outcomes: readonly Outcome[], isWatched: (sending: Sending) => boolean): Row[] {
  const isOwn = (outcome: Outcome, sending: Sending): boolean =>
    outcome.exit === null
      ? isWhileStaying(sending) || sending.isPutOff
      : isOfFirstPage(sending) || predatesPage(sending, outcome);
  return joinAlternatives(byShape(outcomes, isWatched)).filter((row) =>
    [...row].some(([outcome, sendings]) => sendings.some((sending) => isOwn(outcome, sending))),
  );
}

/** The URL with the parameters that never change. A date or a cache buster is left out, though seeded runs repeat it. */
function commonUrl(sendings: readonly Sending[]): string {
  const [first = [], ...others] = [...new Set(sendings.map(({ attempt }) => attempt.url))].map((url) =>
    new URL(url).search.slice(1).split("&"),
  );
  const isFixed = (pair: string) =>
    !withoutDates(pair).endsWith("=*") && others.every((pairs) => pairs.includes(pair));
  const query = first.filter(isFixed).join("&");
  return `${sendings[0]?.endpoint}${query && `?${query}`}`;
}

export function describeRow(row: Row): Watched {
  const all = sendingsOf([row]);
  const own = all.some(isOfFirstPage) ? all.filter(isOfFirstPage) : all;
  const names = [...new Set(own.flatMap(({ name }) => name ?? []))];
  const excerpt = own[0]?.excerpt ?? "";
  return {
    method: own[0]?.attempt.method ?? "",
    url: commonUrl(own),
    event: names.length > 0 ? names.join(" or ") : null,
    ...(excerpt && {
      body: excerpt.length > LONGEST_EXCERPT ? `${excerpt.slice(0, LONGEST_EXCERPT)}…` : excerpt,
    }),
  };
}
