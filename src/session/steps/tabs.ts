import { urlOf } from "../../infra/url.ts";
import { historyStepAt } from "../../navigables/history-entries.ts";
import { quote } from "../../scenario/bad-input.ts";
import type { Step } from "../../scenario/types.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { Session } from "../session.ts";
import { loginVerbs } from "./logins.ts";

/** The first tab is `tab`, and so is one that is opened after that has closed. */
function defaultTabName({ ua, names }: Session): string {
  const isFree =
    names.opened.length === 0 || (names.wasEverBound("tab") && !names.lookUp("tab", ["navigable"]));
  return isFree ? "tab" : ua.nextName("tab-");
}

function open(session: Session, { url, as: name = defaultTabName(session) }: Step<"open">): void {
  const { ua, names } = session;
  if (names.wasEverBound(name) && names.lookUp(name, ["navigable"])) {
    throw new BadStep(`a tab or frame is already named ${quote(name)}`, "as");
  }
  const { navigable } = ua.createTab(name);
  names.bind(name, { kind: "navigable", navigable });
  names.opened.push(navigable);
  ua.navigate(navigable, urlOf(url), { source: null });
}

function goto({ ua, names }: Session, step: Step<"goto">): void {
  ua.navigate(names.tab(step.in, "in").navigable, urlOf(step.url), { source: null });
}

function traverse(
  { ua, names }: Session,
  { verb, tab: name }: Step<"back" | "forward">,
): StepCheck | undefined {
  const tab = names.tab(name, verb);
  const delta = verb === "back" ? -1 : 1;
  if (historyStepAt(tab, delta) === null) return failed(verb, `${quote(name)} has no entry to go ${verb} to`);
  ua.traverseHistory(tab, delta, null);
  return undefined;
}

function reload({ ua, names }: Session, { tab }: Step<"reload">): void {
  ua.reload(names.tab(tab, "reload").navigable, null);
}

function close({ ua, names }: Session, { tab }: Step<"close">): void {
  ua.closeTab(names.tab(tab, "close"));
}

function setVisibility({ ua, names }: Session, { verb, tab }: Step<"hide" | "show">): void {
  ua.setTabVisibility(names.tab(tab, verb), verb === "hide" ? "hidden" : "visible");
}

function evict({ ua, names }: Session, { tab }: Step<"evict">): void {
  ua.evictFromBfcache(names.tab(tab, "evict"));
}

function discard({ ua, names }: Session, { verb, tab }: Step<"crash" | "discard">): void {
  const target = names.tab(tab, verb);
  ua.discardTab(target);
  target.isDiscarded = verb === "discard";
}

export const tabVerbs = {
  ...loginVerbs,
  open,
  goto,
  back: traverse,
  forward: traverse,
  reload,
  close,
  hide: setVisibility,
  show: setVisibility,
  evict,
  crash: discard,
  discard,
};
