import { failedTo } from "../idl/calls.ts";
import { isHostError } from "../realm/host.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { AnyFunction, Realm } from "../realm/realm.ts";
import { createDomException } from "./exceptions.ts";
import { extendDomInterface } from "./interfaces.ts";
import { type Internal, load } from "./internals.ts";

const INTERFACES = ["XPathResult", "XPathEvaluator", "XPathExpression"];
const INVALID_EXPRESSION = 51;

/** jsdom's XPath throws errors of our realm, whose stacks have this machine's paths. */
function throwAsPage(realm: Realm, owner: string, prototype: Internal): void {
  for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    const kind = "value" in property ? "value" : "get";
    const steps: AnyFunction = property[kind];
    if (name === "constructor" || typeof steps !== "function") continue;
    const guarded = realm.createFunction(name, steps.length, (self, args) => {
      try {
        return Reflect.apply(steps, self, args);
      } catch (error) {
        if (!isHostError(error)) throw error;
        const isSyntax = Reflect.get(error, "code") === INVALID_EXPRESSION;
        if (!isSyntax) throw new realm.intrinsics.TypeError(error.message);
        const text = `The string '${args[0] as string}' is not a valid XPath expression.`;
        throw createDomException(realm, "SyntaxError", `${failedTo.execute(name, owner)}: ${text}`);
      }
    });
    Object.defineProperty(prototype, name, { [kind]: guarded });
  }
}

/** jsdom's XPath requires the result type, which is optional, and makes its exceptions from a code and a message. */
function installXPath(realm: Realm): Internal {
  const DOMException = Object.assign(
    function (name: string, message: string) {
      return createDomException(realm, name, message);
    },
    {
      NOT_SUPPORTED_ERR: "NotSupportedError",
      WRONG_DOCUMENT_ERR: "WrongDocumentError",
      INVALID_STATE_ERR: "InvalidStateError",
    },
  );
  const holder: Internal = { Document: { prototype: {} }, DOMException };
  load("jsdom/level3/xpath.js")(holder);
  const { prototype } = holder.XPathExpression;
  const { evaluate } = prototype;
  prototype.evaluate = function (node: unknown, type: unknown) {
    return evaluate.call(this, node, Number(type ?? 0));
  };
  for (const name of ["Document", ...INTERFACES]) throwAsPage(realm, name, holder[name].prototype);
  return holder;
}

export function exposeXPath(realm: Realm): void {
  const installed = () => realm.once(installXPath, () => installXPath(realm));
  for (const name of INTERFACES) {
    defineLazily(realm.global, name, () => installed()[name]);
  }
  extendDomInterface(realm, "Document", (prototype) => {
    for (const name of ["evaluate", "createExpression", "createNSResolver"]) {
      defineLazily(prototype, name, () => installed().Document.prototype[name]);
    }
  });
}
