import type { Expectation } from "../../../scenario/types.ts";
import { expect, requireOutward } from "../../driving/expectations.ts";
import type { Actions } from "../../driving/run.ts";
import { input } from "./keyboard.ts";
import * as page from "./page-steps.ts";
import { point } from "./pointer.ts";
import * as user from "./user-steps.ts";
import type { BrowserView } from "./view.ts";

function holdsOfSpeculation(view: BrowserView, wanted: Expectation<"prefetch" | "prerender">): boolean {
  requireOutward(wanted, "reason");
  const { page, frame, description } = view.realm(wanted.in);
  const url = URL.parse(wanted.url, description.url)?.href.replace(/#.*/, "");
  const status = page.preloads.get(`${frame?.loaderId} ${wanted.subject} ${url}`) ?? "";
  const state = { Running: "ongoing", Ready: "completed" }[status] ?? "none";
  return wanted.state === undefined ? state !== "none" : wanted.state === state;
}

export const actions: Actions<BrowserView> = {
  open: user.open,
  goto: user.goto,
  click: point,
  hover: point,
  press: point,
  fill: input,
  select: input,
  check: input,
  key: input,
  back: user.traverse,
  forward: user.traverse,
  reload: user.reload,
  close: user.close,
  hide: user.setVisibility,
  show: user.setVisibility,
  evict: user.evict,
  crash: user.crash,
  iframe: page.iframe,
  navigate: page.navigate,
  popup: page.popup,
  remove: page.byName,
  abort: page.byName,
  eval: page.script,
  name: page.name,
  expect: async (view, step) =>
    step.that.subject === "prefetch" || step.that.subject === "prerender"
      ? { holds: holdsOfSpeculation(view, step.that) }
      : expect(view, step),
};
