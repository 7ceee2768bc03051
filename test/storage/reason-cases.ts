import { createModel } from "../../src/model.ts";
import { chromium } from "../support/chromium.ts";
import { S, T, X } from "../support/sites.ts";

const cookie = (line, url = `${T}/a`, head = "") => ({
  head,
  routes: `${url}: { headers: { Set-Cookie: "${line}" } }`,
  steps: `load: ${url}`,
});
const clear = (value, step, head = "") => ({
  head,
  routes: `"*": { headers: { Clear-Site-Data: '${value}' } }`,
  steps: step,
});
const withheld = (attributes, steps, head = "") => ({
  head,
  routes: `${T}/: { headers: { Set-Cookie: "a=1; ${attributes}" } }`,
  steps,
});
const cached = (headers, steps = "fetch: /a", head = "") => ({
  head,
  routes: `${T}/a: { headers: { ${headers} } }`,
  steps: `fetch: /a, ${steps}`,
});
const fresh = "Cache-Control: max-age=9";
const fromElsewhere = `goto: ${X}/, load: ${T}/a`;
const noThirdParties = "agent: { thirdPartyCookies: false },";

export const storageCases = {
  "cookie-malformed": cookie(`a=${"v".repeat(4096)}`),
  "cookie-domain": cookie("a=1; Domain=x.example"),
  "cookie-insecure": {
    routes: 'http://x.example/: { headers: { Set-Cookie: "a=1; Secure" } }',
    steps: "goto: http://x.example/",
  },
  "cookie-needs-secure": cookie("a=1; SameSite=None"),
  "cookie-prefix": cookie("__host-a=1; Secure"),
  "cookie-http-only": {
    act: (ua, _, document) => ua.setCookie(ua.stores, "a=1; HttpOnly", ua.cookieAccessOfDocument(document)),
  },
  "cookie-same-site": cookie("a=1", `${X}/`),
  "cookie-third-party": cookie("a=1; SameSite=None; Secure", `${X}/`, noThirdParties),
  "cookie-with-clearing": {
    routes: `${T}/a: { headers: { Clear-Site-Data: '"cookies"', Set-Cookie: a=1 } }`,
    steps: "fetch: /a",
    model: createModel([chromium]),
  },
  "cache-locked": {
    routes: `${T}/a: { hold: true }`,
    steps: "fetch: /a, fetch: /a",
    model: createModel([chromium]),
  },
  "cookie-without-credentials": { ...cookie("a=1"), steps: "{ fetch: /a, credentials: omit }" },
  "deletion-mismatch": {
    routes: `${T}/: { headers: { Set-Cookie: [a=1; Path=/a, a=; Max-Age=0] } }`,
  },
  "deletion-unknown": cookie("a=; Max-Age=0"),
  "withheld-credentials": withheld("", "{ fetch: /a, credentials: omit }"),
  "withheld-domain": withheld("", `load: ${S}/`),
  "withheld-path": withheld("Path=/b", "load: /a"),
  "withheld-expired": withheld("Max-Age=1", "wait: 1s, load: /a"),
  "withheld-secure": withheld("Secure", `goto: ${T.replace("https", "http")}/`),
  "withheld-same-site": withheld("", fromElsewhere),
  "withheld-partition": withheld("SameSite=None; Secure; Partitioned", fromElsewhere),
  "withheld-third-party": withheld("SameSite=None; Secure", fromElsewhere, noThirdParties),
  "withheld-isolated": withheld("", `goto: ${X}/, rules: { prefetch: [{ urls: [${T}/a] }] }`),
  "withheld-late": {
    model: createModel([chromium]),
    routes: `${T}/a: { delay: 1, headers: { Set-Cookie: a=1 } }`,
    steps: "fetch: /a, fetch: /a, wait: 1",
  },
  "cache-fresh": cached(fresh),
  "cache-history": { head: "agent: { bfcache: false },", steps: "navigate: /a, back: tab" },
  "cache-forced": cached("", "{ fetch: /a, cache: force-cache }"),
  "cache-while-revalidating": cached("Cache-Control: stale-while-revalidate=9"),
  "cache-memory": {
    model: createModel([chromium]),
    routes: `${T}/a: { hold: true }`,
    steps: "load: /a, load: /a",
  },
  "cache-no-vary": cached(fresh, "navigate: /a"),
  "cache-stale": cached(fresh, "wait: 9s, fetch: /a"),
  "cache-no-cache": cached("Cache-Control: no-cache"),
  "cache-bypassed": cached(fresh, "{ fetch: /a, cache: reload }"),
  "cache-vary": cached(`${fresh}, Vary: Accept`, "navigate: /a"),
  "cache-partition": cached(fresh, fromElsewhere),
  "cache-incomplete": {
    routes: `${T}/a: { headers: { ${fresh} }, body: ab, holdAfter: 1 }`,
    steps: "fetch: /a, fetch: /a",
  },
  "cache-not-stored": cached("Cache-Control: no-store"),
  "cache-entry-gone": cached(fresh, "{ fetch: /a, method: POST }, fetch: /a"),
  "clear-malformed": clear("cookies", ""),
  "clear-unknown-type": clear('"Cookies"', ""),
  "clear-insecure": clear('"cookies"', "goto: http://x.example/"),
  "clear-without-credentials": clear('"cookies"', `fetch: ${X}/`),
  "clear-third-party": clear('"cookies"', `load: ${X}/`, noThirdParties),
};
