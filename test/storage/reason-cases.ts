import { T, X } from "../support/sites.ts";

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
  "clear-malformed": clear("cookies", ""),
  "clear-unknown-type": clear('"Cookies"', ""),
  "clear-insecure": clear('"cookies"', "goto: http://x.example/"),
  "clear-without-credentials": clear('"cookies"', `fetch: ${X}/`),
  "clear-third-party": clear('"cookies"', `load: ${X}/`, noThirdParties),
};
