import { expect, test } from "vitest";
import { createRequest } from "../../src/fetch/request.ts";
import { urlOf } from "../../src/infra/url.ts";
import { behaviour, inspect } from "../support/behaviour.ts";
import { run } from "../support/scenario.ts";
import { T, X } from "../support/sites.ts";

const all = "[requestBodyChunk, requestEndOfBody, response, responseEndOfBody, consumeBody]";

behaviour(
  "callbacks come in order, and a redirect repeats only those of the upload",
  `
  routes: { ${T}/hop: { status: 307, headers: { Location: /end } } }
  steps:
    - open: ${T}/
    - { bareFetch: ${T}/hop, as: f, method: POST, body: abc, callbacks: ${all} }
    - expect:
        fetch: f
        callbacks: [requestBodyChunk, requestEndOfBody, requestBodyChunk, requestEndOfBody, response, responseEndOfBody, consumeBody]`,
);

behaviour(
  "a body that breaks has no end, and a blocked request has no upload",
  `
  routes: { ${T}/broken: { body: text, failAfter: 2 } }
  steps:
    - open: ${T}/
    - { bareFetch: ${T}/broken, as: broken, callbacks: ${all} }
    - { bareFetch: "${T}:25/", as: blocked, callbacks: ${all} }
    - expect: { fetch: broken, callbacks: [requestEndOfBody, response, consumeBody] }
    - expect: { fetch: blocked, callbacks: [response, responseEndOfBody, consumeBody] }`,
);

behaviour(
  "tasks wait in the back/forward cache, but a parallel queue does not",
  `
  routes: { ${T}/held: { hold: true } }
  steps:
    - open: ${T}/
    - { bareFetch: ${T}/held, as: task, keepalive: true, callbacks: [response] }
    - { bareFetch: ${T}/held, as: queue, keepalive: true, callbacks: [response], parallelQueue: true }
    - goto: ${X}/
    - release: ${T}/held
    - expect: { fetch: task, callbacks: [] }
    - expect: { fetch: queue, callbacks: [response] }
    - back: tab
    - expect: { fetch: task, callbacks: [response] }`,
);

behaviour(
  "a navigation's controller follows one redirect at a time, after early hints",
  `
  routes: { ${T}/hop: { status: 302, headers: { Location: /end }, earlyHints: [{ Link: "</a>" }] } }
  steps:
    - open: ${T}/
    - { bareFetch: ${T}/hop, as: f, mode: navigate, redirect: manual, callbacks: [earlyHints, response] }
    - expect: { request: ${T}/end, count: 0 }
    - { control: f, operation: extractFullTimingInfo }
    - { control: f, operation: nextManualRedirect }
    - expect: { fetch: f, callbacks: [earlyHints, response, response], status: 200 }`,
);

behaviour(
  "timing is opaque without Timing-Allow-Origin at every hop, and for an abort",
  `
  routes:
    ${X}/open: { delay: 30, headers: { Timing-Allow-Origin: ${T} } }
    ${X}/hop: { status: 302, headers: { Location: /open } }
    ${T}/held: { hold: true }
  steps:
    - open: ${T}/
    - load: ${X}/open
    - load: ${X}/hop
    - { fetch: /held, as: held }
    - abort: held
    - { iframe: /frame }
    - wait: 30
    - expect: { timing: ${X}/open, count: 1, opaque: false, initiatorType: img, duration: 30 }
    - expect: { timing: ${X}/hop, count: 1, opaque: true }
    - expect: { timing: ${T}/held, count: 1, opaque: true }
    - expect: { timing: ${T}/frame, count: 1, initiatorType: iframe }`,
);

function startFetch(callbacks) {
  const { ua } = inspect(`{ routes: { ${T}/text: { body: text } }, steps: [open: ${T}/] }`);
  const client = ua.tabs[0].navigable.activeDocument.environment;
  return { ua, client, controller: ua.fetch(createRequest(urlOf(`${T}/text`), client), callbacks) };
}

test("a suspended fetch holds its body back until it is resumed", () => {
  const lengths = [];
  const { ua, controller } = startFetch({
    processResponseConsumeBody: (_, body) => lengths.push(body.length),
  });
  ua.suspendFetch(controller);
  ua.runtime.settle();
  expect(lengths).toEqual([]);
  ua.resumeFetch(controller);
  ua.runtime.settle();
  expect(lengths).toEqual([4]);
});

test("a controller's operations at the wrong time are logged as spec violations", () => {
  const { ua, client, controller } = startFetch({});
  ua.runtime.perform(() => ua.reportTiming(controller, client));
  ua.runtime.settle();
  ua.runtime.perform(() => ua.reportTiming(controller, client));
  ua.runtime.perform(() => ua.reportTiming(controller, client));
  ua.runtime.perform(() => ua.extractFullTimingInfo(controller));
  ua.runtime.perform(() => ua.processNextManualRedirect(controller));
  const violations = ua.log.entries.filter(({ event }) => event.type === "spec-violation");
  expect(violations.map(({ event }) => event.spec.split("#")[1])).toEqual([
    "finalize-and-report-timing",
    "finalize-and-report-timing",
    "extract-full-timing-info",
    "fetch-controller-process-the-next-manual-redirect",
  ]);
});

behaviour(
  "a step can suspend a body, and resume it",
  `
  routes: { ${T}/a: { hold: true, body: Text } }
  steps:
    - open: ${T}/
    - { fetch: /a, as: f }
    - { control: f, operation: suspend }
    - release: ${T}/a
    - expect: { fetch: f, status: 200, state: pending }
    - { control: f, operation: resume }
    - expect: { fetch: f, state: fulfilled, body: Text }`,
);

behaviour(
  "the hop after a manual redirect still ends with its document",
  `
  routes: { ${T}/hop: { status: 303, headers: { Location: /held } }, ${T}/held: { hold: true } }
  steps:
    - open: ${T}/
    - { bareFetch: /hop, as: f, mode: navigate, redirect: manual }
    - { control: f, operation: nextManualRedirect }
    - close: tab
    - expect: { request: ${T}/held, outcome: canceled }`,
);

test("a manual redirect cannot be followed while its integrity check waits for the body", async () => {
  const { failures, requests } = await run(`
    routes: { ${T}/hop: { status: 303, headers: { Location: /end }, holdAfter: 0 } }
    steps:
      - open: ${T}/
      - { bareFetch: /hop, as: f, mode: navigate, redirect: manual, integrity: md5-unknown }
      - { control: f, operation: nextManualRedirect }
      - release: ${T}/hop
      - { control: f, operation: nextManualRedirect }`);
  expect(failures.map(({ step }) => step)).toEqual([3]);
  expect(requests.map(({ url }) => url)).toEqual([`${T}/`, `${T}/hop`, `${T}/end`]);
});

behaviour(
  "a manual redirect that is followed before its own end is told has one timing entry",
  `
  routes: { ${T}/hop: { status: 307 } }
  steps:
    - open: ${T}/
    - { bareFetch: /hop, as: f, mode: navigate, redirect: manual, initiatorType: other, settle: false }
    - { control: f, operation: nextManualRedirect }
    - expect: { timing: ${T}/hop, count: 1 }
  schedule:
    - { run: "2|${T}/hop|fetch|1", before: 2|scenario|next-step|1 }
    - { run: "2|${T}/hop|arrive|1", before: 2|scenario|next-step|1 }
    - { run: "2|${T}/hop|respond|1", before: 2|scenario|next-step|1 }
    - { run: "2|${T}/hop|fetch|2", before: 2|scenario|next-step|1 }`,
);

test("a frame's timing has the Server-Timing of its last response, and not that of a redirect", () => {
  const { events } = inspect(`
    routes:
      ${T}/own: { headers: { Server-Timing: own } }
      ${T}/hop: { status: 302, headers: { Location: /end, Server-Timing: hop } }
    steps:
      - open: ${T}/
      - iframe: /own
      - iframe: /hop`);
  const entries = events().flatMap(({ type, entry }) => (type === "timing-entry" ? entry : []));
  expect(entries.map(({ timing }) => timing.serverTimingHeaders)).toEqual([["own"], []]);
});
