import { behaviour } from "../../support/behaviour.ts";
import { T } from "../../support/sites.ts";

behaviour(
  "a script is told that service workers are not modelled, though it tests for them",
  `
  routes:
    ${T}/:
      body: |
        <script>if ("serviceWorker" in navigator) navigator.serviceWorker.register("/sw.js")</script>
  steps:
    - open: ${T}/
    - expect: { warning: service-workers-not-modelled, count: 1 }`,
);
