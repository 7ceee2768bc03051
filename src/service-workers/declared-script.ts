import { memoize } from "../infra/memo.ts";

export const fetchStrategies = [
  "fall-through",
  "pass-through",
  "cache-first",
  "answer",
  "fail",
  "never-answer",
] as const;

/** What a scenario says that a service worker does. */
export interface DeclaredWorker {
  /** Without this it has no fetch listener. */
  readonly fetch?: (typeof fetchStrategies)[number];
  /** A request whose path does not start with this falls through. */
  readonly path?: string;
  /** The response, for the strategy `answer`. */
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  /** The URLs that it caches as it installs. */
  readonly precache?: readonly string[];
  readonly preload?: boolean;
  readonly claim?: boolean;
  readonly skipWaiting?: boolean;
  /** It changes the script's bytes, and nothing else. */
  readonly version?: number;
}

export const PRECACHE = "precache";

const head = "const declared = ";

const rest = `;
oninstall = (event) => {
  if (declared.skipWaiting) skipWaiting();
  if (declared.precache) event.waitUntil(caches.open("${PRECACHE}").then((cache) => cache.addAll(declared.precache)));
};
onactivate = (event) => {
  if (declared.preload) event.waitUntil(registration.navigationPreload.enable());
  if (declared.claim) event.waitUntil(clients.claim());
};
const strategies = {
  "pass-through": async (event) => (await event.preloadResponse) ?? fetch(event.request),
  "cache-first": async (event) => (await caches.match(event.request)) ?? strategies["pass-through"](event),
  answer: () => new Response(declared.body, { status: declared.status, headers: declared.headers }),
  fail: () => Response.error(),
  "never-answer": () => new Promise(() => {}),
};
if (declared.fetch)
  onfetch = (event) => {
    const strategy = strategies[declared.fetch];
    if (strategy && new URL(event.request.url).pathname.startsWith(declared.path ?? "/")) event.respondWith(strategy(event));
  };
`;

/** The script that does what is declared. */
export function scriptOf(declared: DeclaredWorker): string {
  return head + JSON.stringify(declared) + rest;
}

const parse = memoize(256, (json): DeclaredWorker | null => {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
});

/** The declaration that a script was made from, if it was. */
export function declarationOf(script: string): DeclaredWorker | null {
  return script.startsWith(head) && script.endsWith(rest)
    ? parse(script.slice(head.length, -rest.length))
    : null;
}
