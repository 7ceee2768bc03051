import { behaviour } from "../support/behaviour.ts";
import { S, T, X } from "../support/sites.ts";

const prefetch = (url, more = "") => `rules: { prefetch: [{ urls: ["${url}"]${more} }] }`;

behaviour(
  "a navigation waits for a prefetch that is under way",
  `
  routes: { ${T}/a: { hold: true } }
  steps:
    - open: ${T}/
    - ${prefetch("/a")}
    - navigate: "/a#part"
    - release: ${T}/a
    - expect: { document: tab, url: "${T}/a#part", source: prefetch }
    - expect: { request: ${T}/a, count: 1, headers: { sec-purpose: prefetch, sec-speculation-tags: "null", sec-fetch-user: null } }`,
);

behaviour(
  "a record serves once, for five minutes, and the next pass starts it again",
  `
  steps:
    - open: ${T}/
    - ${prefetch("/a")}
    - wait: 5min
    - expect: { prefetch: ${T}/a, state: completed }
    - wait: 1
    - expect: { prefetch: ${T}/a, state: none }
    - ${prefetch("/a")}
    - expect: { request: ${T}/a, count: 2 }
    - navigate: /a
    - back: tab
    - expect: { prefetch: ${T}/a, state: none }`,
);

behaviour(
  "a redirected prefetch gives its last URL, and tags stay on the site",
  `
  routes: { ${T}/hop: { status: 302, headers: { Location: ${X}/end } } }
  steps:
    - open: ${T}/
    - ${prefetch("/hop", ", tag: b")}
    - navigate: /hop
    - expect: { request: ${T}/hop, headers: { sec-speculation-tags: '"b"' } }
    - expect: { request: ${X}/end, count: 1, headers: { sec-speculation-tags: null, sec-purpose: prefetch } }
    - expect: { document: tab, url: ${X}/end, source: prefetch }`,
);

behaviour(
  "a hop is checked before it is sent",
  `
  routes: { ${T}/hop: { status: 302, headers: { Location: ${X}/end, Referrer-Policy: unsafe-url } } }
  steps:
    - open: ${T}/
    - ${prefetch("/hop")}
    - expect: { request: ${X}/end, count: 0 }`,
);

behaviour(
  "a cross-site prefetch's cookies reach the jar only when it is used",
  `
  routes: { ${X}/a: { headers: { Set-Cookie: a=1 } } }
  steps:
    - open: ${T}/
    - ${prefetch(`${X}/a`)}
    - expect: { cookies: ${X}/, count: 0 }
    - navigate: ${X}/a
    - expect: { cookies: ${X}/, count: 1 }`,
);

behaviour(
  "with a proxy, an anonymous hop says so",
  `
  agent: { anonymizingProxy: true }
  steps:
    - open: ${T}/
    - ${prefetch(`${X}/a`, ", requires: [anonymous-client-ip-when-cross-origin]")}
    - expect: { request: ${X}/a, headers: { sec-purpose: prefetch;anonymous-client-ip } }`,
);

for (const [header, query, source] of [
  ["key-order", "b=2&a=1", "prefetch"],
  ["key-order", "a=1", "network"],
  ["params", "c=3", "prefetch"],
  ['params=("b")', "%61=1&b=9", "prefetch"],
  ['params=("b")', "a=2&b=2", "network"],
  ['params, except=("a")', "a=1&z=0", "prefetch"],
  ["params=(b)", "a=1", "network"],
]) {
  behaviour(
    `No-Vary-Search: ${header} sends ?${query} to the ${source}`,
    `
    routes: { ${T}/a: { headers: { No-Vary-Search: '${header}' } } }
    steps:
      - open: ${T}/
      - ${prefetch("/a?a=1&b=2")}
      - ${prefetch("/a?a=1&b=2")}
      - expect: { request: ${T}/a, count: 1 }
      - navigate: "/a?${query}"
      - expect: { document: tab, url: "${T}/a?${query}", source: ${source} }`,
  );
}

behaviour(
  "each eagerness waits for its own move of the pointer",
  `
  steps:
    - open: ${T}/
    - { link: /eager, class: eager }
    - { link: /moderate, id: moderate, rel: noreferrer }
    - { link: /conservative, id: conservative }
    - rules:
        prefetch:
          - { where: { selector_matches: "body > .eager" }, eagerness: eager }
          - { where: { and: [href_matches: "/mod*", not: { href_matches: { search: x } }] }, eagerness: moderate }
          - { source: document, tag: any }
    - hover: .eager
    - wait: 10
    - hover: "#moderate"
    - wait: 199
    - expect: { request: "*", count: 2 }
    - wait: 1
    - expect: { request: ${T}/moderate, headers: { referer: null, sec-speculation-tags: "null" } }
    - click: "#conservative"
    - expect: { document: tab, source: prefetch }`,
);

behaviour(
  "the pointer does not go on resting on a page that has been left",
  `
  steps:
    - open: ${T}/
    - rules: { prefetch: [{ urls: [/a], eagerness: moderate }] }
    - link: /a
    - click: a
    - wait: 1s
    - back: tab
    - wait: 1s
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "a rule set can be removed while its document is cached",
  `
  steps:
    - open: ${T}/
    - { rules: { prefetch: [urls: [/a]] }, as: rules }
    - navigate: /next
    - remove: rules
    - back: tab
    - rules: {}
    - expect: { prefetch: ${T}/a, state: none }`,
);

behaviour(
  "a rule set can be removed while its document is cached, with a DOM too",
  `
  steps:
    - open: ${T}/
    - eval: "0"
    - { rules: { prefetch: [urls: [/a]] }, as: rules }
    - navigate: /next
    - remove: rules
    - back: tab
    - rules: {}
    - expect: { prefetch: ${T}/a, state: none }`,
);

behaviour(
  "a record that fails the opener policy check gives an error page, and is not fetched again",
  `
  routes: { ${T}/a: { headers: { Cross-Origin-Opener-Policy: same-origin, Content-Security-Policy: sandbox } } }
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [/a]] }
    - navigate: /a
    - expect: { document: tab, url: ${T}/a, origin: "null" }
    - expect: { prefetch: ${T}/a, reason: coop-blocked }
    - expect: { request: ${T}/a, count: 1 }`,
);

behaviour(
  "a prefetch is a navigation request, and so offers to be upgraded",
  `
  steps:
    - open: ${T}/
    - rules: { prefetch: [urls: [/a]] }
    - expect: { request: ${T}/a, headers: { upgrade-insecure-requests: "1" } }`,
);

behaviour(
  "equivalent URLs share a record only under equal hints",
  `
  routes: { ${T}/a: { hold: true } }
  steps:
    - open: ${T}/
    - rules: { prefetch: [{ urls: ["/a?x=1"], expects_no_vary_search: params }] }
    - rules: { prefetch: [{ urls: ["/a?x=2"], expects_no_vary_search: params }] }
    - expect: { request: ${T}/a, count: 1 }
    - rules: { prefetch: [{ urls: ["/a?x=3"], expects_no_vary_search: 'params=("x")' }] }
    - expect: { request: ${T}/a, count: 2 }`,
);

behaviour(
  "a hop that is anonymous, and by then for a prerender, says both",
  `
  agent: { anonymizingProxy: true }
  routes:
    ${T}/a: { hold: true, status: 302, headers: { Location: "${S}/b" } }
  steps:
    - open: ${T}/
    - rules: { prefetch: [{ urls: [/a], requires: [anonymous-client-ip-when-cross-origin] }] }
    - rules: { prerender: [urls: [/a]] }
    - release: ${T}/a
    - expect: { request: ${S}/b, headers: { sec-purpose: prefetch;anonymous-client-ip;prerender } }`,
);
