import { editingHeaders, mutant, post, redirect, routes, twice, without } from "./mutant.ts";

const X = "https://x.example/";
const open = {
  headers: { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "Authorization" },
};
const cookie = (url, set) => `state: { cookies: [{ url: "${url}", set: "${set}" }] }\n`;
const bounce = routes({ [X]: redirect("https://a.example/back", open.headers), "*": open });
const cached = routes({ [X]: { headers: { "Cache-Control": "max-age=60" } } });
const ignoresAttributes = () => ({ retrieveCookies: (_ua, { cookies }) => [...cookies.values()].flat() });

export default [
  mutant("headers-well-formed", "two Origin", twice("appendOriginHeader"), `fetch: ${X}`),
  mutant(
    "headers-well-formed",
    "Content-Length 9",
    editingHeaders((headers) => headers.has("content-length") && headers.set("Content-Length", "9")),
    `fetch: /, ${post(10)}`,
  ),
  mutant(
    "headers-well-formed",
    "has a body",
    () => ({
      rewriteMethodOnRedirect(_ua, request) {
        request.method = "GET";
      },
    }),
    `fetch: /old, ${post(10)}`,
    routes({ "https://a.example/old": redirect("/") }),
  ),
  mutant(
    "metadata-trust",
    "is not trustworthy",
    without("mayCarryFetchMetadata", true),
    "goto: http://x.example/",
  ),
  mutant(
    "metadata-trust",
    "lacks",
    editingHeaders((headers) => headers.delete("sec-fetch-dest")),
    "fetch: /",
  ),
  mutant(
    "metadata-truthful",
    "and is cross-site",
    (base) => ({
      secFetchSite: (ua, request) =>
        base.secFetchSite(ua, { ...request, urlList: request.urlList.slice(-1) }),
    }),
    `load: ${X}`,
    bounce,
  ),
  mutant("metadata-truthful", "none, and is same-origin", without("secFetchSite", "none"), "navigate: /next"),
  mutant(
    "metadata-truthful",
    "Sec-Fetch-Dest: document",
    editingHeaders((headers) => headers.set("Sec-Fetch-Dest", "document")),
    "iframe: /frame",
  ),
  mutant(
    "metadata-truthful",
    "Sec-Fetch-Mode: navigate",
    editingHeaders((headers) => headers.set("Sec-Fetch-Mode", "navigate")),
    "fetch: /",
  ),
  mutant(
    "metadata-truthful",
    "Sec-Fetch-User",
    editingHeaders((headers) => headers.set("Sec-Fetch-User", "?1")),
    "fetch: /",
  ),
  mutant("origin-truthful", "has no Origin", without("appendOriginHeader"), "sendBeacon: /"),
  mutant(
    "origin-truthful",
    "has Origin: https://a.example",
    without("redirectTaint", "same-origin"),
    `fetch: ${X}`,
    bounce,
  ),
  ...["referrer-2016", "referrer-2014"].map((patch) =>
    mutant("referrer-default", "Referer: https://a.example/page", patch, `navigate: /page\nload: ${X}`),
  ),
  mutant(
    "referrer-obeys-policy",
    "no-referrer does not allow",
    without("setReferrerPolicyOnRedirect"),
    "load: /old",
    routes({ "https://a.example/old": redirect(X, { "Referrer-Policy": "no-referrer" }) }),
  ),
  mutant(
    "referrer-obeys-policy",
    "#secret",
    () => ({ stripUrlForReferrer: (_ua, url) => url }),
    `navigate: "#secret"\nload: ${X}, referrerPolicy: unsafe-url`,
  ),
  mutant(
    "credentials-respected",
    "under the mode same-origin",
    without("includesCredentials", true),
    `fetch: ${X}`,
  ),
  mutant("credentials-respected", "leaves out", without("includesCredentials", false), "fetch: /"),
  mutant(
    "credentials-respected",
    "Authorization",
    (base) => ({
      applyRedirect(ua, params, ...rest) {
        base.applyRedirect(ua, params, ...rest);
        params.request.headerList.set("Authorization", "secret");
      },
    }),
    "fetch: /old, headers: { Authorization: secret }",
    routes({ "https://a.example/old": redirect(X), [X]: open }),
  ),
  mutant(
    "cookies-in-scope",
    "may not cross sites",
    without("sameSiteAllowsCookie", true),
    `load: ${X}`,
    cookie(X, "id=1"),
  ),
  mutant(
    "cookies-in-scope",
    "may not cross sites",
    without("sameSiteAllowsCookie", true),
    `navigate: ${X}`,
    cookie(X, "id=1; SameSite=Strict"),
  ),
  ...["Path=/other", "Max-Age=1"].map((attribute) =>
    mutant(
      "cookies-in-scope",
      "does not have",
      ignoresAttributes,
      "wait: 1s\nfetch: /",
      cookie("https://a.example/", `id=1; ${attribute}`),
    ),
  ),
  mutant(
    "cache-is-partitioned",
    "under https://b.example",
    without("determineNetworkPartitionKey", "https://a.example"),
    `load: ${X}\ngoto: https://b.example/\nload: ${X}`,
    cached,
  ),
  mutant("responses-are-tainted", "can read", without("corsCheck", null), `fetch: ${X}`),
  mutant(
    "preflight-comes-first",
    "no preflight",
    without("isCorsSafelistedMethod", true),
    `fetch: ${X}, method: PUT`,
  ),
  mutant(
    "no-mixed-content",
    "http://x.example/",
    without("blockMixedContent", null),
    "fetch: http://x.example/",
  ),
];
