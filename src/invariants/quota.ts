import { defineInvariant } from "./invariant.ts";
import { quotas } from "./state/quota.ts";

const spec = "https://fetch.spec.whatwg.org/#deferred-fetch-quota";
const minimalFrames = 16;

export const tabQuota = defineInvariant({
  id: "tab-quota",
  summary:
    "The pending deferred requests and the free quota of all the families in a tab total at most 655,360 bytes.",
  spec,
  on: {
    "deferred-queued"({ deferred }, check) {
      const { quota } = check.books;
      const client = quota.deferred.get(deferred)?.client;
      const pending = client ? quota.tabOf(client).pending : 0;
      if (pending > quotas.tab) check.fail(`the tab of ${client?.top.label} has ${pending} bytes pending`);
    },
  },
  settled(check) {
    for (const { top, families } of check.books.quota.audited) {
      const held = families.reduce((sum, { pending, claimed }) => sum + pending + claimed, 0);
      if (held > quotas.tab)
        check.fail(`the tab of ${top.label} has ${held} bytes pending or available, not ${quotas.tab}`);
    }
  },
});

export const originQuota = defineInvariant({
  id: "origin-quota",
  summary: "A family's pending deferred requests to one origin come to at most 65,536 bytes.",
  spec,
  on: {
    "deferred-queued"({ client, url: { origin } }, check) {
      const family = check.books.tree.contexts.get(client)?.family;
      const pending = family?.pendingTo(origin.key) ?? 0;
      if (pending > quotas.origin) {
        check.fail(
          `the family of ${family?.control.label} has ${pending} bytes pending to ${origin.serialized}`,
        );
      }
    },
  },
});

export const frameQuota = defineInvariant({
  id: "frame-quota",
  summary:
    "A family in a cross-origin frame has at most 65,536 bytes pending, or 8,192 if it may not use `deferred-fetch`. In one tab, at most 16 families with that smaller quota have pending requests.",
  spec,
  on: {
    "deferred-queued"({ client }, check) {
      const family = check.books.tree.contexts.get(client)?.family;
      if (family === undefined || family.control.parent === null) return;
      const { control, pending } = family;
      const limit = control.features.includes("deferred-fetch") ? quotas.normal : quotas.minimal;
      if (pending > limit)
        check.fail(`the family of ${control.label} has ${pending} bytes pending, over its ${limit}`);
      const { minimalUsers } = check.books.quota.tabOf(control);
      if (minimalUsers > minimalFrames)
        check.fail(`${minimalUsers} frames of ${control.top.label} use the minimal quota`);
    },
  },
});

export const quotaNotLost = defineInvariant({
  id: "quota-not-lost",
  summary:
    "The top level's free quota and its pending requests add up to the base size of its pool, provided that no frame was ever navigated to the top level's origin or given `allow`.",
  spec,
  settled(check) {
    for (const { top } of check.books.quota.audited) {
      const { claimed, pending, base, mayHaveDelegated } = top.family;
      if (mayHaveDelegated || claimed + pending === base) continue;
      check.fail(
        `${top.label} has ${claimed} bytes available and ${pending} pending, which is not its ${base}`,
      );
    }
  },
});

export const quotaConserved = defineInvariant({
  id: "quota-conserved",
  summary:
    "A family's free quota is the base size of its pool, minus its pending requests and the normal quotas that its frames hold.",
  spec: "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota",
  settled(check) {
    for (const { families } of check.books.quota.audited) {
      for (const { control, claimed, pool } of families) {
        if (claimed !== pool)
          check.fail(`${control.label} has ${claimed} bytes available, where the log adds up to ${pool}`);
      }
    }
  },
});

export const quotaAdmitted = defineInvariant({
  id: "quota-admitted",
  summary:
    "`fetchLater` charges a request its total length, and accepts the request exactly when that length fits in the available quota.",
  spec: "https://fetch.spec.whatwg.org/#dom-window-fetchlater",
  state: () => ({ requested: 0 }),
  on: {
    "deferred-queued"({ deferred, url, length: charged }, check) {
      const record = check.books.quota.deferred.get(deferred);
      if (record === undefined) return;
      const { length, client } = record;
      const { base, normalFrames, pending } = client.family;
      if (charged !== length)
        check.fail(`a request of ${length} bytes to ${url.href} was charged ${charged}`);
      if (pending + normalFrames * quotas.normal > base) {
        check.fail(`${client.label} had no room for the ${length} bytes that it deferred to ${url.href}`);
      }
    },
    "quota-exceeded"({ requested }, { state }) {
      state.requested = requested;
    },
    "call-refused"({ client, url, reason }, check) {
      const family = check.books.tree.contexts.get(client)?.family;
      if (family === undefined || url === null || (reason !== "quota-origin" && reason !== "quota-pool"))
        return;
      const room = Math.min(family.pool, quotas.origin - family.pendingTo(url.origin.key));
      const { requested } = check.state;
      if (requested > 0 && requested <= room)
        check.fail(`${requested} bytes to ${url.href} were refused, though ${room} fit`);
      check.state.requested = 0;
    },
  },
});
