import type { CheckerState, Updates } from "./checker-state.ts";
import { isLivePrerender, type TrackedPrerender, TrackedRecord } from "./speculation.ts";
import type { TrackedFetch } from "./traffic.ts";

export function receiveForRecord(
  books: CheckerState,
  record: TrackedRecord,
  { response }: TrackedFetch,
): void {
  if (response === null) return;
  record.receive(response);
  record.hadCookieConflict ||= books.stores.conflictsWith(record, response.url, books.now);
}

export function moveRecord(books: CheckerState, id: number, state: string): void {
  const record = books.records.get(id);
  if (record === undefined) return;
  record.state = state;
  books.changed.records.push(record);
  if (state === "completed") record.expiry = books.now + books.settings.prefetchLifetime;
  if (!record.isListed) record.owner.records = record.owner.records.filter((other) => other !== record);
}

export function movePrerender(books: CheckerState, id: number, state: string): void {
  const prerender = books.prerenders.get(id);
  if (prerender === undefined) return;
  prerender.state = state;
  books.changed.prerenders.push(prerender);
  if (prerender.record && !isLivePrerender(prerender)) prerender.record.prerender = null;
  if (state !== "activated") return;
  prerender.navigable.prerender = null;
  for (const navigation of prerender.held) {
    navigation.isHeld = false;
    books.changed.navigations.push(navigation);
  }
}

export const speculationUpdates: Updates = {
  "prefetch-started"({ tree, records, changed }, event) {
    const owner = tree.contexts.get(event.owner);
    if (owner === undefined) return;
    const record = new TrackedRecord(event, owner);
    owner.records = [...owner.records, record];
    records.set(event.record, record);
    changed.records.push(record);
  },
  "prefetch-discarded"({ records }, event) {
    const record = records.get(event.record);
    if (record) record.reasons++;
  },
  "prerender-started"({ tree, records, prerenders, changed }, started) {
    const [owner, navigable] = [tree.contexts.get(started.owner), tree.navigables.get(started.navigable)];
    if (owner === undefined || navigable === undefined) return;
    const record = records.get(started.record) ?? null;
    const prerender: TrackedPrerender = { started, owner, record, navigable, state: "loading", held: [] };
    navigable.prerender = prerender;
    if (record) record.prerender = prerender;
    prerenders.set(started.prerender, prerender);
    changed.prerenders.push(prerender);
  },
  "speculation-used"({ tree, records }, event) {
    const [navigation, record] = [tree.navigations.get(event.navigation), records.get(event.record)];
    if (navigation === undefined || record === undefined) return;
    navigation.used = record;
    // A prerender's own load only borrows the response.
    if (navigation.navigable.prerender === null) navigation.fetch = record.fetch;
  },
  "frame-held"({ tree }, event) {
    const { navigation, parent } = tree.navigables.get(event.navigable) ?? {};
    const prerender = parent?.top.navigable.prerender;
    if (!navigation || !prerender) return;
    navigation.isHeld = true;
    prerender.held.push(navigation);
  },
};
