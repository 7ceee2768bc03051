import { behaviour } from "../../support/behaviour.ts";
import { T } from "../../support/sites.ts";

behaviour(
  "a script is told that service workers and IndexedDB are not modelled, though it tests for them",
  `
  routes:
    ${T}/:
      body: |
        <script>if ("serviceWorker" in navigator) navigator.serviceWorker.register("/sw.js")</script>
        <script type=module>self.indexedDB?.open("db")</script>
  steps:
    - open: ${T}/
    - expect: { warning: service-workers-not-modelled, count: 1 }
    - expect: { warning: { contains: IndexedDB }, count: 1 }`,
);
