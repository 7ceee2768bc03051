import { behaviour } from "../support/behaviour.ts";
import { T, X, Y } from "../support/sites.ts";

const uncached = 'routes: { "*": { headers: { Cache-Control: no-store } } }';

behaviour(
  "frames share one history with their tab",
  `
  steps:
    - open: ${T}/
    - { iframe: /one, as: frame }
    - { navigate: /two, in: frame }
    - navigate: "#part"
    - back: tab
    - expect: { document: tab, url: ${T}/ }
    - expect: { document: frame, url: ${T}/two }
    - back: tab
    - expect: { document: frame, url: ${T}/one }
    - forward: tab
    - expect: { document: frame, url: ${T}/two }`,
);

behaviour(
  "a cached document comes back with its frames, and an evicted one is loaded again",
  `
  ${uncached}
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: frame }
    - goto: ${Y}/
    - back: tab
    - expect: { document: frame, url: ${X}/ }
    - expect: { document: tab, source: bfcache }
    - evict: tab
    - forward: tab
    - expect: { document: tab, source: network }
    - expect: { request: ${Y}/, count: 2 }`,
);

behaviour(
  "a document that lost a fetch is not cached, but one with a keepalive fetch is",
  `
  routes: { ${T}/held: { hold: true }, "*": { headers: { Cache-Control: no-store } } }
  steps:
    - open: ${T}/
    - { fetch: /held, keepalive: true }
    - goto: ${X}/
    - back: tab
    - expect: { document: tab, source: bfcache }
    - fetch: /held
    - forward: tab
    - back: tab
    - expect: { document: tab, source: network }`,
);

behaviour(
  "without the back/forward cache, going back takes even a stale response from the HTTP cache",
  `
  agent: { bfcache: false }
  steps:
    - open: ${T}/
    - goto: ${X}/
    - back: tab
    - expect: { document: tab, source: cache }`,
);

behaviour(
  "a reload revalidates, and repeats who began the navigation",
  `
  steps:
    - open: ${X}/
    - navigate: ${T}/
    - reload: tab
    - expect: { request: ${T}/, count: 2, headers: { cache-control: max-age=0, sec-fetch-site: cross-site, referer: ${X}/ } }`,
);

behaviour(
  "a new entry destroys the cached documents ahead of it",
  `
  routes: { ${X}/held: { hold: true } }
  steps:
    - open: ${T}/
    - goto: ${X}/
    - { navigate: ${T}/slow, settle: false }
    - back: tab
    - goto: ${Y}/
    - back: tab
    - forward: tab
    - expect: { document: tab, url: ${Y}/ }`,
);

behaviour(
  "navigating to the same URL replaces the entry",
  `
  steps:
    - open: ${X}/
    - goto: ${T}/
    - navigate: ${T}/
    - back: tab
    - expect: { document: tab, url: ${X}/ }`,
);

behaviour(
  "a discarded tab can be loaded again",
  `
  steps:
    - open: ${T}/
    - discard: tab
    - reload: tab
    - { fetch: /a, as: a }
    - expect: { fetch: a, state: fulfilled }`,
);

behaviour(
  "a Refresh header navigates once its time is up",
  `
  routes: { ${T}/: { headers: { Refresh: "5; URL='/next'" } } }
  steps:
    - open: ${T}/
    - wait: 4999
    - expect: { document: tab, url: ${T}/ }
    - wait: 1
    - expect: { document: tab, url: ${T}/next }`,
);

behaviour(
  "hiding a tab hides its frames",
  `
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: frame }
    - hide: tab
    - expect: { document: frame, visibility: hidden }
    - show: tab
    - expect: { document: frame, visibility: visible }`,
);

behaviour(
  "a page that reloads itself is the initiator, and so gets its Strict cookies",
  `
  routes: { ${X}/: [{ headers: { Set-Cookie: a=1; SameSite=Strict } }, {}] }
  steps:
    - open: ${T}/
    - navigate: ${X}/
    - eval: location.reload()
    - expect: { request: ${X}/, count: 2, headers: { sec-fetch-site: same-origin, cookie: a=1 } }
    - reload: tab
    - expect: { request: ${X}/, count: 3, headers: { sec-fetch-site: cross-site, cookie: null } }`,
);

behaviour(
  "a traversal starts from where the one under way is going",
  `
  agent: { bfcache: false }
  routes:
    ${T}/slow: [{ headers: { Cache-Control: no-store } }, { hold: true }]
    ${X}/slow: [{ headers: { Cache-Control: no-store } }, { hold: true }]
  steps:
    - open: ${T}/
    - navigate: /slow
    - navigate: /last
    - back: tab
    - back: tab
    - expect: { document: tab, url: ${T}/ }
    - { iframe: ${X}/slow, as: frame }
    - { navigate: /next, in: frame }
    - back: tab
    - forward: tab
    - expect: { request: ${X}/slow, count: 2, outcome: canceled }
    - expect: { document: frame, url: ${X}/next }`,
);

behaviour(
  "a restored page's frames come from the back/forward cache too",
  `
  steps:
    - open: ${T}/
    - { iframe: ${X}/, as: frame }
    - navigate: /next
    - back: tab
    - expect: { document: frame, source: bfcache }`,
);

behaviour(
  "a pagehide handler cannot destroy the document that is being restored",
  `
  routes: { ${T}/clear: { headers: { Clear-Site-Data: '"cache"' } } }
  steps:
    - open: ${T}/
    - navigate: /next
    - back: tab
    - eval: |
        onpagehide = () => {
          history.pushState(null, "", "/pushed");
          const request = new XMLHttpRequest();
          request.open("GET", "/clear", false);
          request.send();
        }; 0
    - forward: tab
    - expect: { request: ${T}/clear, count: 1 }
    - expect: { document: tab, url: ${T}/next, source: bfcache }
    - { eval: history.length, returns: 2 }`,
);

behaviour(
  "a document that inherited its policies has the same ones when it is loaded again",
  `
  steps:
    - open: ${T}/
    - { iframe: /first, as: frame }
    - { navigate: "about:blank", in: frame, by: parent }
    - { navigate: /last, in: frame, by: parent }
    - eval: |
        document.head.innerHTML = '<meta http-equiv="Content-Security-Policy" content="img-src none.example">'; 0
    - back: tab
    - { load: /image, in: frame }
    - load: /blocked
    - expect: { request: ${T}/image, count: 1 }
    - expect: { request: ${T}/blocked, count: 0 }`,
);

behaviour(
  "an entry that a reload redirects no longer shares its document with its neighbours",
  `
  routes: { ${T}/: [{}, { status: 302, headers: { Location: ${X}/ } }, {}] }
  steps:
    - open: ${T}/
    - navigate: "#part"
    - reload: tab
    - expect: { document: tab, origin: ${X} }
    - back: tab
    - expect: { document: tab, url: ${T}/, origin: ${T} }`,
);

behaviour(
  "only the first refresh counts, and it replaces the entry however long it takes",
  `
  routes:
    ${T}/: { headers: { Refresh: 5; url=/first }, body: <meta http-equiv=refresh content="1; url=/second"> }
  steps:
    - open: ${T}/
    - wait: 5s
    - expect: { document: tab, url: ${T}/first, historyLength: 1 }`,
);

behaviour(
  "a page cannot interrupt a traversal, and the address bar can",
  `
  agent: { bfcache: false }
  routes: { ${T}/: [{ headers: { Cache-Control: no-store } }, { hold: true }] }
  steps:
    - open: ${T}/
    - navigate: /two
    - back: tab
    - navigate: /three
    - expect: { request: ${T}/three, count: 0 }
    - expect: { request: ${T}/, outcome: pending }
    - goto: ${X}/
    - expect: { document: tab, url: ${X}/ }`,
);

behaviour(
  "a tab loses its name in another origin, and gets it back on returning",
  `
  steps:
    - open: https://a.example/
    - eval: window.name = "mine"
    - navigate: /1
    - { eval: window.name, returns: mine }
    - navigate: https://x.example/
    - { eval: window.name, returns: "" }
    - back: tab
    - { eval: window.name, returns: mine }`,
);
