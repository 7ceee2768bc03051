import type { Step, Verb } from "../../scenario/types.ts";
import { checkExpectation } from "../expect/subjects.ts";
import type { Verdict } from "../failure.ts";
import type { Session } from "../session.ts";
import { bareFetch, control } from "./bare-fetch.ts";
import { name, navigate, popup, worker } from "./contexts.ts";
import { iframe, link, load, point, remove, rules } from "./elements.ts";
import { evaluate } from "./eval.ts";
import { abort, fetch, fetchLater, sendBeacon } from "./fetching.ts";
import { close, discard, evict, goto, open, reload, setVisibility, traverse } from "./tabs.ts";
import { quit, release, setConnectivity, wait } from "./world.ts";

const verbs: { [V in Verb]: (session: Session, step: Step<V>) => Verdict | void } = {
  open,
  goto,
  click: point,
  hover: point,
  press: point,
  back: traverse,
  forward: traverse,
  reload,
  close,
  hide: setVisibility,
  show: setVisibility,
  iframe,
  navigate,
  popup,
  worker,
  fetch,
  fetchLater,
  sendBeacon,
  load,
  link,
  rules,
  remove,
  abort,
  eval: evaluate,
  bareFetch,
  control,
  wait,
  release,
  evict,
  crash: discard,
  discard,
  quit,
  offline: setConnectivity,
  online: setConnectivity,
  name,
  expect: (session, { that }) => checkExpectation(session, that),
};

export function performVerb<V extends Verb>(session: Session, step: Step<V>): Verdict | undefined {
  return verbs[step.verb](session, step) ?? undefined;
}
