import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { PageHost } from "../agent/host.ts";
import type { Document, Navigable } from "../navigables/records.ts";
import type { Json, RouteResponse, Scenario, Step } from "../scenario/types.ts";
import { declarationOf } from "../service-workers/declared-script.ts";

export interface Evaluation {
  readonly state: "pending" | "fulfilled" | "rejected";
  readonly value?: Json | undefined;
  /** Gives the value itself as nearly as it can be had outside the page. */
  readonly copy?: (() => unknown) | undefined;
  readonly error?: { readonly name: string; readonly message: string } | undefined;
}

export interface AppendedElement {
  /** Whether its `load` or `error` event has fired. */
  readonly state: "pending" | "loaded" | "failed";
  readonly navigable: Navigable | null;
  remove(): void;
}

export type PointerAction = "click" | "hover" | "press";

export type InputStep = Step<"fill" | "select" | "check" | "key">;

/** An obstacle is a sentence that says why a user could not do it. */
export type InputResult = "done" | "no-match" | "bad-selector" | { readonly obstacle: string };

/** What steps do to a document's elements. There is a stand-in for scenarios that need no DOM. */
export interface Elements {
  append(
    ua: Agent,
    document: Document,
    tag: string,
    attributes: Record<string, string>,
    text?: string,
  ): AppendedElement;
  /** Acts as the user on the selector's first match. */
  point(ua: Agent, document: Document, action: PointerAction, selector: string): InputResult;
  setFrameSource(ua: Agent, frame: Navigable, url: string): void;
  removeFrame(ua: Agent, frame: Navigable): void;
  /** The worker is later found among the owner's by its name. */
  startWorker(ua: Agent, owner: Environment, url: string, name: string): void;
}

/** The layer that parses markup and runs scripts, for one run. */
export interface Pages extends PageHost, Elements {
  /** Starts a classic script, whatever the CSP. The result changes as the agent runs. */
  evaluate(ua: Agent, environment: Environment, script: string): Evaluation;
  /** Acts as the user on a form control, or on the keyboard. */
  input(ua: Agent, document: Document, step: InputStep): InputResult;
  /** Lets go of the windows. They hold nothing of Node's, so pages that are dropped need no closing. */
  close(): void;
}

function loadsScript(step: Step): boolean {
  return (
    step.verb === "worker" ||
    step.verb === "register" ||
    (step.verb === "load" && (step.element === "script" || step.element === "stylesheet"))
  );
}

function holdsCode(step: Step): boolean {
  if (["eval", "fill", "select", "check", "key"].includes(step.verb)) return true;
  const makesDocument = ["open", "goto", "iframe", "navigate", "popup", "link"].includes(step.verb);
  return (
    (makesDocument || loadsScript(step)) && "url" in step && /^\s*(javascript|data):/i.test(step.url ?? "")
  );
}

/** Whether a scenario may have markup to parse or script to run. */
export function needsPages({ routes = [], state, steps }: Scenario): boolean {
  const anyTextCounts = steps.some(loadsScript);
  const hasContent = ({ body, dir, handler }: RouteResponse): boolean => {
    if (dir !== undefined || handler !== undefined) return true;
    if (typeof body === "object") return "base64" in body;
    return (
      body !== undefined &&
      declarationOf(body) === null &&
      (anyTextCounts ? body.trim() !== "" : body.includes("<"))
    );
  };
  return (
    steps.some(holdsCode) ||
    routes.some(({ responses }) => responses.some(hasContent)) ||
    !!state?.cache?.some(hasContent) ||
    !!state?.storage?.some(({ databases }) => databases !== undefined)
  );
}
