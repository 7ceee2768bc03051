import { expect, it } from "vitest";
import { run } from "../support/scenario.ts";

async function passes(scenario) {
  const { failures } = await run(`spec: chromium\n${scenario}`);
  expect(failures.map(({ message }) => message)).toEqual([]);
}

it("tells the frames in a page's markup from those that a script makes", () =>
  passes(`
agent: { bfcache: false }
routes:
  https://a.example/:
    body: |
      <iframe src=/1></iframe><script>document.body.append(Object.assign(document.createElement("iframe"), { src: "/2" }))</script>
steps:
  - open: https://a.example/
  - eval: frames[0].location = "/3"; frames[1].location = "/4"
  - navigate: /away
  - back: tab
  - { eval: "[frames[0].location.pathname, frames[1].location.pathname]", returns: [/3, /2] }
`));

it("lets a frame navigate its tab long after a press anywhere in it", () =>
  passes(`
routes:
  https://pay.example/f: { body: <button>Pay</button> }
steps:
  - open: https://a.example/
  - { iframe: https://pay.example/f, as: f }
  - { click: button, in: f }
  - wait: 1min
  - { eval: top.location = "https://bank.example/", in: f }
  - expect: { document: tab, url: https://bank.example/ }
`));
