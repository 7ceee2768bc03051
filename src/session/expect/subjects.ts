import type { Expectation, Subject } from "../../scenario/types.ts";
import { suspectExpectation } from "../doubts/expectations.ts";
import type { StepCheck } from "../failure.ts";
import type { Session } from "../session.ts";
import { Comparison } from "./comparison.ts";
import { consoleOutput, document, warning } from "./documents.ts";
import { deferred, fetch, load, quota, timing } from "./fetches.ts";
import { loginPrompt } from "./logins.ts";
import { blocked, order, request } from "./requests.ts";
import { socket } from "./sockets.ts";
import { speculation } from "./speculation.ts";
import { cache, cookies, storage } from "./stores.ts";

/** An explanation searches the whole log, so a scenario with very many failures gets them only for the first. */
const MOST_EXPLAINED = 100;

const subjects: { [S in Subject]: (session: Session, check: Comparison, wanted: Expectation<S>) => void } = {
  request,
  socket,
  order,
  blocked,
  loginPrompt,
  fetch,
  load,
  deferred,
  quota,
  document,
  prefetch: speculation,
  prerender: speculation,
  warning,
  timing,
  console: consoleOutput,
  cookies,
  storage,
  cache,
};

export function checkExpectation<S extends Subject>(session: Session, wanted: Expectation<S>): StepCheck {
  const check = new Comparison(session.failures.length < MOST_EXPLAINED);
  subjects[wanted.subject](session, check, wanted);
  if (!check.hasFailed()) suspectExpectation(session, wanted as Expectation);
  return check;
}
