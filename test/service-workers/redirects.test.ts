import { test } from "vitest";
import { passes } from "../support/scenario.ts";

test("the body of a worker's redirect does not end after the navigation has gone on", () =>
  passes(`
invariants: true
routes:
  https://a.example/1: { headers: { Location: https://b.example/ }, status: 302 }
  https://a.example/:
    headers: { Content-Type: text/javascript }
    body: { serviceWorker: { fetch: pass-through, claim: true } }
  https://b.example/: { earlyHints: [ {} ] }
steps:
  - open: https://a.example/
  - register: https://a.example/
  - iframe: https://a.example/1
schedule:
  - { run: 3|https://a.example/1|response|1, before: 3|https://a.example/1|body|1 }
  - { run: 3|https://a.example/1|fetch|5, before: 3|https://a.example/1|body|1 }
  - { run: 3|https://a.example/1|response|2, before: 3|https://a.example/1|body|1 }
  - { run: 3|frame1|navigate|2, before: 3|https://a.example/1|body|1 }
  - { run: 3|https://a.example/1|fetch|6, before: 3|https://a.example/1|body|1 }
  - { run: 3|https://b.example/|arrive|1, before: 3|https://a.example/1|body|1 }
`));
