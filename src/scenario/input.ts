import type { Departure, Shuffle } from "../agent/scheduler.ts";
import type { subjectForms } from "./format/expectations.ts";
import type { verbForms } from "./format/steps.ts";
import type { FetchApp, RouteFunction } from "./handlers.ts";
import type {
  AgentChoices,
  HeaderMap,
  MatchMap,
  RouteResponse,
  StartingState,
  Subject,
  Subjects,
  TextMatch,
  Verb,
  Verbs,
} from "./types.ts";

type BodyInput =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | { json: unknown }
  | { bytes: number | string }
  | { file: string }
  | { base64: string };

export type TextMatchInput = TextMatch | RegExp;
type MatchMapInput = Record<string, TextMatchInput | null>;
export type BodyMatchInput = TextMatchInput | { json: unknown } | { form: MatchMapInput };

/** Which requests an expectation is about. */
export interface RequestFilter {
  headers?: MatchMapInput;
  body?: BodyMatchInput;
}

/** Code may give a regular expression wherever a matcher stands. */
type WithRegExps<Value> = [Extract<Value, { json: unknown }>] extends [never]
  ? [TextMatch] extends [Value]
    ? Value | RegExp
    : [MatchMap] extends [Value]
      ? MatchMapInput | Value
      : Value
  : BodyMatchInput;

type Measured =
  | "duration"
  | "bytes"
  | "activateAfter"
  | "preflightMaxAge"
  | "prefetchLifetime"
  | "delay"
  | `${string}${"Bytes" | "Delay" | "After" | "Dwell"}`;

/** A field as a file may write it: a duration or size with its unit, and a body in any form. */
type Written<Key, Value> = Key extends Measured
  ? number | string
  : [Key, Value] extends ["value", string[]]
    ? string | string[]
    : Key extends "earlyHints"
      ? HeaderMap | HeaderMap[]
      : [Extract<Value, { base64: string }>] extends [never]
        ? Key extends "where"
          ? RequestFilter
          : Key extends "requests"
            ? (string | RegExp)[]
            : WithRegExps<Value>
        : BodyInput;

type Options<Fields> = { [Key in keyof Fields]: Written<Key, Fields[Key]> };

type Spelled<Word extends string, Fields, Argument> = Argument extends keyof Fields
  ? Record<
      Word,
      | Written<Argument, Fields[Argument]>
      | (Word extends "request" | "blocked" | "timing" | "release" ? RegExp : never)
    > &
      Options<Omit<Fields, Argument>>
  : Record<Word, true>;

export type ExpectationInput = {
  [S in Subject]: Spelled<S, Subjects[S], (typeof subjectForms)[S]["argument"]>;
}[Subject];

type Action = Exclude<Verb, "expect">;

export type StepInput =
  | { [V in Action]: Spelled<V, Verbs[V], (typeof verbForms)[V]["argument"]> & { settle?: boolean } }[Action]
  | { expect: ExpectationInput; settle?: boolean }
  | { repeat: number; counter?: string; steps: StepInput[] };

/** A response as a route spells it. */
export type ResponseInput = Options<Omit<RouteResponse, "handler">>;

/** A listener is any function here, since a second call signature would leave a function that is written in place without types. */
export type HandlerInput = RouteFunction | FetchApp | { listen: unknown } | CallableFunction;

export type RouteInput = (ResponseInput & { handler?: HandlerInput }) | HandlerInput;

/** A scenario in the shape of a file, written in code. */
export interface ScenarioInput {
  name?: string;
  description?: string;
  spec?: string | string[];
  invariants?: boolean;
  failOnPageError?: boolean;
  agent?: Options<AgentChoices>;
  state?: StartingState;
  routes?: Record<string, RouteInput | RouteInput[]>;
  steps: StepInput[];
  schedule?: (Departure | Shuffle)[];
}
