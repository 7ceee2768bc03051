import { hasKeyword } from "../../fetch/csp-syntax.ts";
import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";

/** https://w3c.github.io/webappsec-csp/#violation-events */
class SecurityPolicyViolationEvent extends PlatformObject {
  readonly documentURI = this.scope.url.hrefWithoutFragment;
  readonly referrer = this.scope.environment.document?.referrer ?? "";
  readonly disposition = "enforce";
  readonly blockedURI: string;
  readonly effectiveDirective: string;
  readonly violatedDirective: string;

  constructor(scope: Scope, directive: string, blocked: string) {
    super(scope);
    [this.effectiveDirective, this.violatedDirective] = [directive, directive];
    this.blockedURI = /^https?:/.test(blocked) ? blocked : blocked.replace(/:.*/s, "");
  }

  override baseArguments(): unknown[] {
    return ["securitypolicyviolation", { bubbles: true, composed: true }];
  }
}

defineInterface(SecurityPolicyViolationEvent, {
  name: "SecurityPolicyViolationEvent",
  inherits: "Event",
  attributes: [
    "documentURI",
    "referrer",
    "disposition",
    "blockedURI",
    "effectiveDirective",
    "violatedDirective",
  ],
});

/** `blocked` is a URL, "inline" or "eval". */
export function fireViolation(
  scope: Scope,
  directive: string,
  blocked: string,
  target: object = scope.eventRoot,
): void {
  scope.queueTask(() =>
    dispatchTrusted(target, new SecurityPolicyViolationEvent(scope, directive, blocked).wrapper),
  );
}

/** The text of the first directive that forbids it, if there is one. */
function forbidsEval({ environment }: Scope): string | undefined {
  for (const { directives } of environment.policyContainer.cspList) {
    const name = directives.has("script-src") ? "script-src" : "default-src";
    const sources = directives.get(name);
    if (sources !== undefined && !hasKeyword(sources, "'unsafe-eval'")) return [name, ...sources].join(" ");
  }
  return undefined;
}

/** Whether a string may be run as code. Reports it if not. https://w3c.github.io/webappsec-csp/#can-compile-strings */
export function checkEval(scope: Scope): boolean {
  if (!forbidsEval(scope)) return true;
  scope.ua.warn("csp", "'unsafe-eval' is not allowed");
  fireViolation(scope, "script-src", "eval");
  return false;
}

/** Call it whenever the scope gains a policy. */
export function enforceEvalPolicy(scope: Scope): void {
  if (!forbidsEval(scope)) return;
  const { global, intrinsics } = scope;
  const refuse = (): never => {
    checkEval(scope);
    throw new intrinsics.EvalError(
      `Evaluating a string as JavaScript violates the following Content Security Policy directive because 'unsafe-eval' is not an allowed source of script: ${forbidsEval(scope)}".\n`,
    );
  };
  global.eval = scope.createFunction("eval", 1, (_, [source]) =>
    typeof source === "string" ? refuse() : source,
  );
  global.Function = intrinsics.Function.prototype.constructor = new Proxy(intrinsics.Function, {
    apply: refuse,
    construct: refuse,
  });
}

export function exposeCsp(scope: Scope): void {
  exposeInterfaces(scope, SecurityPolicyViolationEvent);
  enforceEvalPolicy(scope);
  scope.on("csp-violation", ({ directive, blockedUrl }) => fireViolation(scope, directive, blockedUrl));
}
