name: A CSP report has no `Referer`, and an absolute `report-uri`
description: It has the usual `Referer`, and the policy as it was written.
spec: firefox/csp-report-form
routes:
  https://a.example/: { headers: { Content-Security-Policy: "img-src 'none'; report-uri /r" } }
steps:
  - open: https://a.example/
  - load: /1
  - expect: { request: https://a.example/r, headers: { referer: null }, body: { json: { csp-report: { original-policy: "img-src 'none'; report-uri https://a.example/r" } } } }
---
name: A form may be redirected to a URL that `form-action` forbids
description: Every hop is checked.
spec: firefox/form-action-ignores-redirects
routes:
  https://a.example/: { headers: { Content-Security-Policy: "form-action 'self'" }, body: <!doctype html><form action=/r method=post><button></button></form> }
  https://a.example/r: { status: 303, headers: { Location: https://x.example/ } }
steps:
  - open: https://a.example/
  - click: button
  - expect: { request: https://x.example/, count: 1 }
