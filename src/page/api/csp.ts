import type { CspViolationBody } from "../../fetch/csp-reports.ts";
import { PlatformEvent } from "../idl/event.ts";
import { defineInterface, exposeInterfaces } from "../idl/interface.ts";
import { dispatchTrusted } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";

/** https://w3c.github.io/webappsec-csp/#violation-events */
class SecurityPolicyViolationEvent extends PlatformEvent {
  declare readonly documentURI: string;
  declare readonly referrer: string;
  declare readonly disposition: string;
  declare readonly blockedURI: string;
  declare readonly effectiveDirective: string;
  declare readonly originalPolicy: string;
  declare readonly statusCode: number;
  declare readonly sample: string;
  readonly violatedDirective: string;

  constructor(scope: Scope, body: CspViolationBody) {
    super(scope, "securitypolicyviolation", { bubbles: true, composed: true });
    Object.assign(this, body);
    this.violatedDirective = body.effectiveDirective;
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
    "originalPolicy",
    "statusCode",
    "sample",
  ],
});

/** Whether a string may be run as code. Reports it to each policy that objects. */
export function checkEval({ ua, environment }: Scope, code: string): boolean {
  if (ua.enforceEvalCsp(environment, code) === null) return true;
  ua.warn("csp", "'unsafe-eval' is not allowed");
  return false;
}

/** The message of the `CompileError` for a call that compiles WebAssembly, if a policy forbids that. */
export function wasmRefusal({ ua, environment }: Scope, call: string): string | null {
  const refused = ua.enforceWasmCsp(environment);
  if (refused === null) return null;
  ua.warn("csp", "'wasm-unsafe-eval' is not allowed");
  return `WebAssembly.${call}(): Compiling or instantiating WebAssembly module violates the following Content Security policy directive because 'unsafe-eval' is not an allowed source of script in the following Content Security Policy directive: "${refused.detail}".`;
}

/** A wrapped `eval` would never be direct, so under a policy that only reports, its calls go unseen. */
function monitorEval(scope: Scope): void {
  const { global, intrinsics, ua } = scope;
  const direct = global.eval;
  const monitored = (args: unknown[]) => {
    const code = args.at(-1);
    checkEval(scope, typeof code === "string" ? code : "");
    return args;
  };
  global.Function = intrinsics.Function.prototype.constructor = new Proxy(intrinsics.Function, {
    apply: (target, self, args) => Reflect.apply(target, self, monitored(args)),
    construct: (target, args, newTarget) => Reflect.construct(target, monitored(args), newTarget),
  });
  Reflect.defineProperty(global, "eval", {
    configurable: true,
    get() {
      ua.warn("not-modelled", "a report of eval() to a report-only policy");
      return direct;
    },
    set(value) {
      Reflect.defineProperty(global, "eval", { value, writable: true, configurable: true });
    },
  });
}

/** Call it whenever the scope gains a policy. */
export function enforceEvalPolicy(scope: Scope): void {
  const { cspList, monitoredCspList } = scope.environment.policyContainer;
  const refused = scope.ua.blockEvalByCsp(cspList);
  if (refused === null) {
    if (scope.ua.blockEvalByCsp(monitoredCspList)) monitorEval(scope);
    return;
  }
  const { global, intrinsics } = scope;
  const refuse = (code: unknown): never => {
    checkEval(scope, typeof code === "string" ? code : "");
    throw new intrinsics.EvalError(
      `Evaluating a string as JavaScript violates the following Content Security Policy directive because 'unsafe-eval' is not an allowed source of script: ${refused.detail}".\n`,
    );
  };
  global.eval = scope.createFunction("eval", 1, (_, [source]) =>
    typeof source === "string" ? refuse(source) : source,
  );
  global.Function = intrinsics.Function.prototype.constructor = new Proxy(intrinsics.Function, {
    apply: (_target, _self, args) => refuse(args.at(-1)),
    construct: (_target, args) => refuse(args.at(-1)),
  });
}

export function exposeCsp(scope: Scope): void {
  exposeInterfaces(scope, SecurityPolicyViolationEvent);
  enforceEvalPolicy(scope);
  scope.on("csp-violation", ({ body, element = scope.eventRoot }) =>
    scope.queueTask(() => dispatchTrusted(element, new SecurityPolicyViolationEvent(scope, body).wrapper)),
  );
}
