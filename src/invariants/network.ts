import { defineHopInvariant } from "./hop-invariant.ts";
import { defineInvariant } from "./invariant.ts";

export const repeatsNeedReuse = defineHopInvariant({
  id: "repeats-need-reuse",
  summary:
    "A request that got no answer, or a 408, is sent again only if its connection had been used before.",
  spec: "https://httpwg.org/specs/rfc9112.html#persistent.retrying.requests",
  fault: ({ repeated }) =>
    repeated !== null && !repeated.request.isReused ? "is sent again, though it had a new connection" : null,
});

export const hintsNeedTrust = defineHopInvariant({
  id: "hints-need-trust",
  summary:
    "No preflight has a `Sec-CH-*` header, and nor has a request to a URL that is not potentially trustworthy.",
  spec: "https://wicg.github.io/client-hints-infrastructure/#request-processing",
  fault({ request: { url, isPreflight, headers }, fetch }) {
    if ((url.origin.isTrustworthy && !isPreflight) || fetch.isBare) return null;
    const hint = headers.all.find(({ key }) => key.startsWith("sec-ch-"));
    return hint ? `has ${hint.name}` : null;
  },
});

interface TrackedStream {
  readonly label: string;
  readonly client: number;
  isOpen: boolean;
}

export const streamsFollowPage = defineInvariant({
  id: "streams-follow-page",
  summary:
    "An `EventSource` or a WebSocket gives its page messages only once it has opened, and is closed when its document or worker is destroyed.",
  spec: "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps",
  state: () => ({ all: new Map<number, TrackedStream>(), unclosed: new Set<number>() }),
  on: {
    "stream-created"({ stream, client, kind, url }, { state }) {
      state.all.set(stream, { label: `the ${kind} ${url.href}`, client, isOpen: false });
      state.unclosed.add(stream);
    },
    "stream-opened": ({ stream }, { state }) => Object.assign(state.all.get(stream) ?? {}, { isOpen: true }),
    "stream-reconnecting": ({ stream }, { state }) =>
      Object.assign(state.all.get(stream) ?? {}, { isOpen: false }),
    "stream-closed": ({ stream }, { state }) => state.unclosed.delete(stream),
    "stream-message"({ stream }, { state, fail }) {
      const tracked = state.all.get(stream);
      if (tracked?.isOpen === false) fail(`${tracked.label} gives a message, and is not open`);
    },
  },
  settled({ state, books, fail }) {
    for (const id of state.unclosed) {
      const { label, client } = state.all.get(id) as TrackedStream;
      const context = books.tree.contexts.get(client);
      if (context?.state === "destroyed")
        fail(`${label} is not closed, though ${context.label} is destroyed`);
    }
  },
});
