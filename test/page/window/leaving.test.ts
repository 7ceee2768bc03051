import { it } from "vitest";
import { play } from "../play.ts";

it("a frame that is being frozen still has its own page for a parent, though the next is showing", () =>
  play({
    spec: "chromium",
    routes: {
      "/": "<script>var page = 'first'</script><iframe src=/frame></iframe>",
      "/frame":
        "<script>document.onfreeze = () => navigator.sendBeacon('/' + parent.page + '-' + top.page)</script>",
      "/next": "<script>var page = 'next'</script>",
    },
    steps: [
      { open: "https://a.example/" },
      { navigate: "/next" },
      { expect: { request: "https://a.example/first-first", count: 1 } },
    ],
  }));

it("a broadcast that a page sends itself as it is frozen evicts it", () =>
  play({
    spec: "chromium",
    routes: {
      "/": `<script>const [a, b] = [1, 2].map(() => new BroadcastChannel("c")); b.onmessage = () => {}; onpagehide = () => a.postMessage(1)</script>`,
    },
    steps: [
      { open: "https://a.example/" },
      { navigate: "https://x.example/" },
      { back: "tab" },
      { expect: { document: "tab", source: "cache" } },
    ],
  }));

it("a removed frame of another origin of the same site runs its microtasks before it goes", () =>
  play({
    spec: "chromium",
    routes: {
      "/": "<iframe src=https://sub.a.example/></iframe>",
      "https://sub.a.example/": `<script>onpagehide = () => queueMicrotask(() => navigator.sendBeacon("/late"))</script>`,
    },
    steps: [
      { open: "https://a.example/" },
      { eval: "document.querySelector('iframe').remove()" },
      { expect: { request: "https://sub.a.example/late", count: 1 } },
    ],
  }));
