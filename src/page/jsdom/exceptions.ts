/** Gives the exceptions of jsdom's DOM the stacks and, for the common ones, the words that they have in browsers. */
import { isHostError } from "../realm/host.ts";
import type { Realm } from "../realm/realm.ts";
import { generated, type Internal, load, realmOfGlobal, utils } from "./internals.ts";

type Wording = (first: string, message: string) => string;

const badSelector: Wording = (selector) => `'${selector}' is not a valid selector.`;

/** By method and exception. Each is given the call's first argument, if that is a string, and jsdom's words. */
const wordings: Record<string, Wording> = {
  "querySelector SyntaxError": badSelector,
  "querySelectorAll SyntaxError": badSelector,
  "matches SyntaxError": badSelector,
  "closest SyntaxError": badSelector,
  "createElement InvalidCharacterError": (name) => `The tag name provided ('${name}') is not a valid name.`,
  "setAttribute InvalidCharacterError": (name) => `'${name}' is not a valid attribute name.`,
  "removeChild NotFoundError": () => "The node to be removed is not a child of this node.",
  "replaceChild NotFoundError": () => "The node to be replaced is not a child of this node.",
  "insertBefore NotFoundError": () =>
    "The node before which the new node is to be inserted is not a child of this node.",
  "add SyntaxError": () => "The token provided must not be empty.",
  "add InvalidCharacterError": (token) =>
    `The token provided ('${token}') contains HTML space characters, which are not valid in tokens.`,
  "define NotSupportedError": (name, message) =>
    message.startsWith("This name") ? `the name "${name}" has already been used with this registry` : message,
};

/** Those that jsdom has made, and that no method has thrown yet. */
const unthrown = new WeakSet<object>();
const { create } = generated.DOMException;

export function createDomException(realm: Realm, name: string, message: string): object {
  const exception = create(realm.global, [realm.exceptionMessage(name, message), name]);
  realm.traces.capture(exception);
  return exception;
}

// One that a page constructs has no stack.
load("jsdom/living/webidl/DOMException-impl.js").init = undefined;

generated.DOMException.create = (global: Internal, [message, name]: [string, string]) => {
  const realm = realmOfGlobal(global);
  if (name === "AbortError") return createDomException(realm, name, "signal is aborted without reason");
  const exception = createDomException(realm, name, message);
  unthrown.add(exception);
  return exception;
};

/** What a page catches, for what one of jsdom's methods threw. */
export function rewordException(
  realm: Realm,
  thrown: unknown,
  owner: string,
  method: string,
  first: unknown,
): unknown {
  if (isHostError(thrown))
    return new realm.intrinsics[thrown instanceof RangeError ? "RangeError" : "TypeError"](thrown.message);
  if (!generated.DOMException.is(thrown)) return thrown;
  const { name, message } = utils.implForWrapper(thrown);
  const wording = wordings[`${method} ${name}`];
  if (!unthrown.delete(thrown as object) && wording !== badSelector) return thrown;
  const text = wording?.(typeof first === "string" ? first : "", message) ?? message;
  return createDomException(realm, name, `Failed to execute '${method}' on '${owner}': ${text}`);
}
