import { describe, expect, it } from "vitest";
import { chromium } from "../../src/browsers/chromium/profile.ts";
import { Timetable } from "../../src/compare/timetable.ts";

const DAY = 86_400_000;
const later = (activateAfter) => ({ verb: "fetchLater", url: "/", as: "d", activateAfter });
const timetable = (step, routes = []) =>
  new Timetable(
    { routes, steps: [step, { verb: "wait", duration: DAY }] },
    { times: [0, DAY], slowness: 1, longestWait: 10_000 },
    chromium.timeLimits,
  );
const cached = (seconds) => [
  { url: "*", responses: [{ headers: { "Cache-Control": `max-age=${seconds}` } }] },
];

describe("a timetable", () => {
  it("shortens a long activateAfter to fall in the wait that reaches it", () => {
    const table = timetable(later(DAY));
    expect(table.activateAfter(0, later(DAY))).toBeLessThan(1000);
    expect([table.takeAlarms(DAY - 1).length, table.takeAlarms(DAY).length]).toEqual([0, 1]);
  });

  it("passes on one that is zero, bad or never reached", () => {
    const values = [0, -1, 2 * DAY];
    expect(values.map((value) => timetable(later(value)).activateAfter(0, later(value)))).toEqual(values);
  });

  it("skips a wait in which no lifetime ends", () => {
    expect(timetable(later(0), cached(86_401)).realWait(1)).toBe(0);
  });

  it.each([
    [{ Expires: "Tue, 01 Jan 2030 00:01:00 GMT" }, DAY],
    [{ "Set-Cookie": "a=1; Expires=Tue, 01 Jan 2030 00:01:00 GMT; Secure" }, DAY],
    [{ "Speculation-Rules": '"/rules"' }, DAY],
    [{ Link: "</a>; rel=prefetch" }, DAY],
    [{ "Content-Security-Policy": "script-src 'inline-speculation-rules'" }, 0],
    [{ Expires: "Mon, 01 Jan 2029 00:00:00 GMT" }, 0],
    [{ Expires: "Thu, 03 Jan 2030 00:00:00 GMT" }, 0],
  ])("sleeps out a wait only if a lifetime that %j gives ends in it", (headers, real) => {
    expect(timetable(later(0), [{ url: "*", responses: [{ headers }] }]).realWait(1)).toBe(real);
  });

  it("sleeps as long as it may through the wait that it is told to", () => {
    const steps = [5, DAY, 5].map((duration) => ({ verb: "wait", duration }));
    const table = new Timetable(
      { steps },
      { times: [], slowness: 3, longestWait: 10_000, sleptWait: 1 },
      chromium.timeLimits,
    );
    expect([0, 1, 2].map((index) => table.realWait(index))).toEqual([0, 10_000, 0]);
  });

  it("sleeps until a navigation that is under way may be repeated", () => {
    const goto = { verb: "goto", url: "https://a.example/" };
    const scenario = {
      routes: [{ url: "*", responses: [{ hold: true }] }],
      steps: [goto, { verb: "wait", duration: DAY }, goto],
    };
    const table = new Timetable(
      scenario,
      { times: [0, DAY, DAY], slowness: 1, longestWait: 10_000 },
      chromium.timeLimits,
    );
    expect([table.realWait(1), table.meetsTimeLimit]).toEqual([3000, true]);
  });

  it("refuses a long wait in which one does", () => {
    expect(() => timetable(later(0), cached(60)).requireBearable(1)).toThrow("--longest-wait");
  });
});
