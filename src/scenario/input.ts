import type { Departure } from "../agent/scheduler.ts";
import type { subjectForms } from "./format/expectations.ts";
import type { verbForms } from "./format/steps.ts";
import type {
  AgentChoices,
  HeaderMap,
  RouteResponse,
  StartingState,
  Subject,
  Subjects,
  Verb,
  Verbs,
} from "./types.ts";

type BodyInput = string | { bytes: number | string } | { file: string } | { base64: string };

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
  : Key extends "that"
    ? ExpectationInput
    : Key extends "earlyHints"
      ? HeaderMap | HeaderMap[]
      : [Extract<Value, { base64: string }>] extends [never]
        ? Value
        : BodyInput;

type Options<Fields> = { [Key in keyof Fields]: Written<Key, Fields[Key]> };

type Spelled<Word extends string, Fields, Argument> = Argument extends keyof Fields
  ? Record<Word, Written<Argument, Fields[Argument]>> & Options<Omit<Fields, Argument>>
  : Record<Word, true>;

export type ExpectationInput = {
  [S in Subject]: Spelled<S, Subjects[S], (typeof subjectForms)[S]["argument"]>;
}[Subject];

export type StepInput =
  | { [V in Verb]: Spelled<V, Verbs[V], (typeof verbForms)[V]["argument"]> & { settle?: boolean } }[Verb]
  | { repeat: number; counter?: string; steps: StepInput[] };

/** A scenario in the shape of a file, written in code. */
export interface ScenarioInput {
  name?: string;
  description?: string;
  spec?: string | string[];
  invariants?: boolean;
  agent?: Options<AgentChoices>;
  state?: StartingState;
  routes?: Record<string, Options<RouteResponse> | Options<RouteResponse>[]>;
  steps: StepInput[];
  schedule?: Departure[];
}
