import { subjectForms } from "../../scenario/format/expectations.ts";
import type { Expectation } from "../../scenario/types.ts";
import { exceptionAttributes, timingDetails } from "../expect/fetches.ts";
import { chosen, matchesOf, patternOf, shapeMisfit } from "../expect/requests.ts";
import type { Session } from "../session.ts";
import { noCookies, notCached, notStored } from "./absent-data.ts";
import { absentHeaders, absentNames } from "./absent-names.ts";
import { noConsoleLine, noWarning, otherUseOf } from "./absent-texts.ts";
import { noRequest, noSpeculation, noTiming, notBlocked } from "./absent-urls.ts";
import { type Suspicion, warning } from "./doubts.ts";

/** A subject that only names something checks nothing without a key. */
function noKeys(wanted: Expectation<"fetch" | "load" | "deferred">, example: string): Suspicion[] {
  const { subject } = wanted;
  const isEmpty = (value: unknown) => value === undefined || JSON.stringify(value) === "{}";
  const hasKey = Object.entries(wanted).some(
    ([key, value]) => key !== "subject" && key !== subjectForms[subject].argument && !isEmpty(value),
  );
  const text = `this passes whatever becomes of ${wanted.name}; add a key, such as "${example}"`;
  return hasKey ? [] : [warning(subject, "nothing-checked", text)];
}

function ofRequest(session: Session, wanted: Expectation<"request">): Suspicion[] {
  const { url, method, count, atMost, nth, headers = {} } = wanted;
  const misfit = count === 0 || wanted.atMost !== undefined ? shapeMisfit(session, wanted) : undefined;
  if (misfit)
    return [
      warning("where", "nothing-checked", `no request for this URL has a body of that shape; ${misfit}`),
    ];
  // Requests that `where` has set aside show that the URL is right.
  if (count === 0 || atMost !== undefined)
    return session.traffic.servedTo(patternOf(url), method).length > 0 ? [] : noRequest(session, wanted);
  const isAboutPreflight = Object.keys(headers).some((name) => /^access-control-/i.test(name));
  const isByDefault = method === undefined && nth === undefined && !isAboutPreflight;
  const matches = matchesOf(session, wanted);
  if (!Object.values(headers).includes(null)) {
    const text =
      'only a preflight matches, and not the request that it was for; name the "method" that is meant';
    const isPreflightAlone = isByDefault && matches.every(({ request }) => request.isPreflight);
    return isPreflightAlone ? [warning("request", "nothing-checked", text)] : [];
  }
  const request = chosen(matches, nth).at(-1)?.request;
  const isOwn = (name: string) => headers[name] === null && /^(cookie$|authorization$|x-)/i.test(name);
  if (request?.isPreflight && isByDefault && Object.keys(headers).some(isOwn)) {
    const text = `the last match is a preflight, which has none of the request's own headers; name the "method" that is meant`;
    return [warning("headers", "nothing-checked", text)];
  }
  return absentHeaders(headers, () => request?.headers.all.map(({ key }) => key) ?? []);
}

function ofOtherSubject(session: Session, wanted: Expectation): Suspicion[] {
  const { names } = session;
  switch (wanted.subject) {
    case "socket":
      return wanted.count === 0 ? noRequest(session, { subject: "request", url: wanted.url, count: 0 }) : [];
    case "blocked":
      if (wanted.count !== 0) return [];
      return [
        ...notBlocked(session, wanted),
        ...(wanted.reason ? otherUseOf(session, "blocked", wanted.reason) : []),
      ];
    case "fetch": {
      const { response } = names.find(wanted.name, ["fetch"]);
      return [
        ...noKeys(wanted, "state: fulfilled"),
        ...absentHeaders(wanted.headers, () => response?.headerList.all.map(({ key }) => key) ?? []),
      ];
    }
    case "load":
      return noKeys(wanted, "state: loaded");
    case "deferred": {
      const { error } = names.find(wanted.name, ["deferred"]);
      return [
        ...noKeys(wanted, "state: sent"),
        ...absentNames("exception", wanted.exception, () =>
          Object.keys(error ? exceptionAttributes(error) : {}),
        ),
      ];
    }
    case "timing":
      if (wanted.count === 0) return noTiming(session, wanted);
      return absentNames("details", wanted.details, () =>
        names
          .actor(wanted.in)
          .timingEntries.slice(-1)
          .flatMap((entry) => Object.keys(timingDetails(entry))),
      );
    case "prefetch":
    case "prerender":
      return wanted.state === "none" && wanted.reason === undefined ? noSpeculation(session, wanted) : [];
    case "warning":
      return wanted.count === 0 ? noWarning(session, wanted) : [];
    case "console":
      return wanted.count === 0 ? noConsoleLine(session, wanted) : [];
    case "cookies":
      return noCookies(session, wanted);
    case "storage":
      return notStored(session, wanted);
    case "cache":
      return wanted.stored === false ? notCached(session, wanted) : [];
    default:
      return [];
  }
}

/** Notes how an expectation that has just passed may have done so by looking in the wrong place. */
export function suspectExpectation(session: Session, wanted: Expectation): void {
  const { suspicions, steps } = session;
  if (wanted.subject !== "request" && !suspicions.isThorough) return;
  const found = wanted.subject === "request" ? ofRequest(session, wanted) : ofOtherSubject(session, wanted);
  for (const suspicion of found) suspicions.add(steps.length - 1, suspicion);
}
