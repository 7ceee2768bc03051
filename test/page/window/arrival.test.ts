import { behaviour } from "../../support/behaviour.ts";
import { T } from "../../support/sites.ts";

behaviour(
  "a time that is exposed is above 0, though no time has passed",
  `
  steps:
    - open: ${T}/
    - fetch: /a
    - { eval: "performance.getEntriesByType('resource')[0].requestStart", returns: 1 }
    - rules: { prerender: [urls: [/b]] }
    - navigate: /b
    - eval: performance.getEntriesByType("navigation").map((entry) => [entry.activationStart, entry.deliveryType])
      returns: [[1, navigational-prefetch]]`,
);

behaviour(
  "a frame that its parent writes into takes the parent's URL",
  `
  steps:
    - open: "${T}/page#part"
    - { iframe: "about:blank", as: frame }
    - eval: frames[0].document.write("<img src=/a>"); frames[0].document.close()
    - expect: { document: frame, url: ${T}/page }
    - expect: { request: ${T}/a, headers: { referer: ${T}/page } }`,
);

behaviour(
  "a module worker's credentials mode reaches its imports",
  `
  state: { cookies: [{ url: ${T}/, set: a=1 }] }
  routes: { ${T}/w.js: { headers: { Content-Type: text/javascript }, body: 'import "/i.js"' } }
  steps:
    - open: ${T}/
    - eval: "new Worker('/w.js', { type: 'module', credentials: 'omit' }); 0"
    - expect: { request: ${T}/i.js, headers: { cookie: null } }`,
);
