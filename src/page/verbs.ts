import { types } from "node:util";
import type { AppendedElement, Evaluation } from "../session/pages.ts";
import { copyOut } from "./copy-out.ts";
import { causeSuffix, describeValue } from "./describe.ts";
import { containerOfFrame } from "./elements/frame.ts";
import { fetchSucceeded } from "./elements/steps.ts";
import { isObject } from "./idl/types.ts";
import { listen } from "./jsdom/events.ts";
import type { Scope } from "./scope.ts";
import { evaluateClassicScript } from "./scripts/classic.ts";
import type { WindowScope } from "./window/window-scope.ts";

function toJson(value: unknown): Evaluation["value"] {
  try {
    return JSON.parse(JSON.stringify(value) ?? "null");
  } catch {
    return describeValue(value);
  }
}

function copyOrJson(value: unknown): unknown {
  try {
    return copyOut(value);
  } catch {
    return toJson(value);
  }
}

function toError(thrown: unknown): Evaluation["error"] {
  const { name, message } = isObject(thrown) ? thrown : ({} as Record<string, unknown>);
  return typeof name === "string"
    ? { name, message: describeValue(message ?? "") + causeSuffix(thrown) }
    : { name: "", message: describeValue(thrown) };
}

/** The `eval` step. */
export function evaluate(scope: Scope, source: string): Evaluation {
  const evaluation: Evaluation = { state: "pending" };
  const fulfil = (value: unknown) =>
    void Object.assign(evaluation, {
      state: "fulfilled",
      value: toJson(value),
      copy: () => scope.stack.run(scope, () => copyOrJson(value)),
    });
  const reject = (error: unknown) =>
    void Object.assign(evaluation, { state: "rejected", error: toError(error) });
  scope.enter(() => {
    const completion = evaluateClassicScript(scope, { source });
    // Reading the value may run the page's getters.
    scope.stack.run(scope, () => {
      if (!completion.ok) reject(completion.error);
      else
        scope.react(
          types.isPromise(completion.value) ? completion.value : scope.resolved(completion.value),
          fulfil,
          reject,
        );
    });
  });
  return evaluation;
}

/** The steps that add an element to the document. */
export function appendElement(
  scope: WindowScope,
  tag: string,
  attributes: Record<string, string>,
  text?: string,
): AppendedElement {
  const { dom } = scope;
  const element = scope.enter(() => dom.createElement(tag));
  if (element === undefined) throw new Error("A step ran after its page had been stopped");
  let lastEvent: string | null = null;
  scope.runAsScript(() => {
    for (const type of ["load", "error"]) listen(element, type, () => (lastEvent = type));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    if (text !== undefined) element.textContent = text;
    scope.loading.requireRoot();
    (dom.body ?? dom.documentElement ?? dom).append(element);
  });
  const navigable = containerOfFrame(element)?.navigable ?? null;
  return {
    // As without a DOM, the outcome is the fetch's, whatever the element makes of the response.
    get state() {
      return lastEvent === null
        ? "pending"
        : (fetchSucceeded.get(element) ?? lastEvent === "load")
          ? "loaded"
          : "failed";
    },
    navigable,
    remove: () => scope.runAsScript(() => element.remove()),
  };
}
