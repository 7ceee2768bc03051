// `uasim/vitest` loads this file apart from the rest of the library, so it knows that only through what it is handed.
import { plainStyle } from "../report/style.ts";
import { formatResult } from "../report/terminal.ts";
import type { ScenarioResult } from "../runner/result.ts";
import type { ExpectationInput, RequestFilter, TextMatchInput } from "../scenario/input.ts";
import type { Browser } from "./browser.ts";

/** Which requests count, and how many there must be. By default it is at least one. */
export interface SentOptions extends RequestFilter {
  method?: string;
  count?: number;
  atMost?: number;
}

/** What `expect(…)` gains. All but `toPass` take a browser. */
export interface UasimMatchers<Result = void> {
  /** A request for the URL pattern, which fits the options, has reached a server. */
  toHaveSent(url: string | RegExp, options?: SentOptions): Result;
  /** The browser has stopped a request for the URL pattern. */
  toHaveBlocked(url: string | RegExp, options?: { reason?: string; count?: number }): Result;
  /** A script has written such a line to the console. */
  toHaveLogged(text: TextMatchInput, options?: { count?: number }): Result;
  /** A cookie of that name is stored for the URL. */
  toHaveCookie(url: string, name: string, value?: TextMatchInput): Result;
  /** Any expectation of a scenario holds. */
  toMeet(expectation: ExpectationInput): Result;
  /** The result of a scenario, or each of a list, has passed. */
  toPass(): Result;
}

interface Context {
  readonly isNot?: boolean | undefined;
}

interface Verdict {
  pass: boolean;
  message(): string;
}

/** Why an expectation does not hold. One that is bad input throws, with or without `.not`. */
function failureOf(received: unknown, expectation: object): string | undefined {
  const browser = received as Partial<Browser> | null | undefined;
  if (typeof browser?.expect !== "function" || typeof browser.trace !== "function")
    throw new TypeError('this matcher takes the browser that "await openBrowser()" gives');
  try {
    browser.expect(expectation as ExpectationInput);
    return undefined;
  } catch (error) {
    const { name, message } = error as Error;
    if (name !== "ScenarioFailure") throw error;
    // The step's number would mean nothing in a test.
    return message.replace(/^step \d+: /gm, "");
  }
}

/** `.not` checks `absence` if there is one, which explains what was found and guards against a wrong pattern. */
function judge(
  { isNot }: Context,
  received: unknown,
  expectation: object,
  absence?: object | false,
): Verdict {
  if (isNot && absence) {
    const failure = failureOf(received, absence);
    return { pass: failure !== undefined, message: () => failure ?? "" };
  }
  const failure = failureOf(received, expectation);
  return { pass: failure === undefined, message: () => failure ?? "expected this not to hold, but it does" };
}

function judgeCount(
  context: Context,
  received: unknown,
  wanted: Pick<SentOptions, "count" | "atMost">,
): Verdict {
  return judge(
    context,
    received,
    wanted,
    (wanted.count ?? wanted.atMost) === undefined && { ...wanted, count: 0 },
  );
}

/** A preflight only asks whether a request may be sent. The filter stays as written in a run that has had none. */
function withoutPreflights(received: unknown, filter: RequestFilter): RequestFilter {
  const mark = "access-control-request-method";
  const requests = (received as Partial<Browser> | null | undefined)?.requests;
  const hasPreflight = requests?.some(({ headers }) => mark in headers);
  return hasPreflight ? { ...filter, headers: { [mark]: null, ...filter.headers } } : filter;
}

function isResult(value: unknown): value is ScenarioResult {
  return Array.isArray((value as Partial<ScenarioResult> | null | undefined)?.failures);
}

/** For `expect.extend`, in vitest or Jest. */
export const matchers = {
  toHaveSent(this: Context, received: unknown, url: string | RegExp, options: SentOptions = {}): Verdict {
    const { method, count, atMost, ...filter } = options;
    const where = method === undefined ? withoutPreflights(received, filter) : filter;
    const wanted = { request: url, method, count, atMost, ...(Object.keys(where).length > 0 && { where }) };
    return judgeCount(this, received, wanted);
  },
  toHaveBlocked(this: Context, received: unknown, url: string | RegExp, options: object = {}): Verdict {
    return judgeCount(this, received, { blocked: url, ...options } as object);
  },
  toHaveLogged(this: Context, received: unknown, text: TextMatchInput, options: object = {}): Verdict {
    return judgeCount(this, received, { console: text, ...options } as object);
  },
  toHaveCookie(this: Context, received: unknown, url: string, name: string, value?: TextMatchInput): Verdict {
    const having = (match: TextMatchInput | null) => ({ cookies: url, values: { [name]: match } });
    return judge(this, received, having(value ?? { contains: "" }), value === undefined && having(null));
  },
  toMeet(this: Context, received: unknown, expectation: ExpectationInput): Verdict {
    return judge(this, received, expectation);
  },
  toPass(received: unknown): Verdict {
    const results = [received].flat();
    if (results.length === 0 || !results.every(isResult))
      throw new TypeError('toPass takes what "await runScenario()" or "await runScenarioFile()" gives');
    const failed = results.filter(({ ok }) => !ok);
    const report = failed.flatMap((result) => formatResult(result, plainStyle)).join("\n");
    return {
      pass: failed.length === 0,
      message: () => report || "expected the scenario to fail, but it passed",
    };
  },
};
