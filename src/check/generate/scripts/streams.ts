import type { PlannedPush } from "../../../scenario/format/pushes.ts";
import { literal, type Script } from "./script.ts";

const socketPushes: readonly PlannedPush[] = [
  { echo: true },
  { body: "a" },
  { after: 1000, body: { bytes: 2 } },
  { on: "a", end: 4000 },
  { after: 1000, fail: true },
];

const streamPushes: readonly PlannedPush[] = [
  { event: { data: "a", id: "1" } },
  { after: 1000, event: { data: "b" } },
  { after: 1000, end: true },
  { after: 1000, fail: true },
];

/** A URL of its own, so that the planned response is the next. */
const urlFor: Script = ({ web }, { origin }, { session }) =>
  `${new URL(web.url(origin.serialized)).origin}/stream${session.steps.length}`;

const openSocket: Script = (draw, document, browser) => {
  const { random } = draw;
  const url = urlFor(draw, document, browser);
  const socket = random.several(0, 2, () => random.pick(socketPushes));
  if (url.startsWith("http"))
    browser.servers.plan(url, { socket, ...(random.chance(0.2) && { delay: 1000 }) });
  const use = random.lean([
    's.onopen = () => s.send("a")',
    'onpagehide = () => s.send("b")',
    "onpagehide = () => s.close()",
  ]);
  return `{ const s = (self.stream = new WebSocket(${literal(url)})); ${use}; s.readyState }`;
};

/** It gives up at its second error, or a long wait would be all reconnections. */
const openEventSource: Script = (draw, document, browser) => {
  const { random } = draw;
  const url = urlFor(draw, document, browser);
  const stream = random.several(0, 2, () => random.pick(streamPushes));
  const headers = { "Access-Control-Allow-Origin": "*" };
  if (url.startsWith("http")) browser.servers.plan(url, { stream, headers }, "always");
  const source = `new EventSource(${literal(url)}, { withCredentials: ${random.chance(0.3)} })`;
  return `{ const s = (self.stream = ${source}); s.onerror = () => (s.onerror = () => s.close()); s.readyState }`;
};

const useStream: Script = ({ random }) =>
  `(self.stream?.${random.pick(["close()", 'send?.("a")', "close(4001)"])}, self.stream?.readyState)`;

export const streamScripts: readonly Script[] = [openSocket, openEventSource, useStream];
