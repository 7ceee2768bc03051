import { expect, it } from "vitest";
import { run } from "../play.ts";

it.each([
  ["onpagehide = () => setTimeout(send)", ["timer-never-ran"]],
  ["onpagehide = () => clearTimeout(setTimeout(send))", []],
  ["setTimeout(send, 1000)", []],
])("warns only of a timer that is set too late to run: %s", async (script, reasons) => {
  const { warnings, ledger } = await run({
    routes: { "/": `<script>const send = () => navigator.sendBeacon("/bye"); ${script}</script>` },
    steps: [{ open: "https://a.example/" }, { close: "tab" }, { wait: "2s" }],
  });
  expect([warnings.map(({ reason }) => reason), ledger]).toEqual([reasons, []]);
});
