/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#the-notrestoredreasons-interface */

import type { ReasonCode } from "../../agent/reasons.ts";
import { isSameOrigin } from "../../infra/origin.ts";
import type { Container, Document } from "../../navigables/records.ts";
import { type Fields, FieldsObject, fieldMembers, frozenArray } from "../api/performance-entries.ts";
import { elementOfFrame } from "../elements/frame.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";

/** HTML's names for the model's reasons. A page is told of any other as `masked`. */
const NAMES: Partial<Record<ReasonCode, string>> = {
  "bfcache-database": "idbversionchangeevent",
  "bfcache-error-page": "navigation-failure",
  "bfcache-fetch-aborted": "fetch",
  "bfcache-loading": "navigating",
  "bfcache-lock": "lock",
  "bfcache-login-prompt": "response-auth-required",
  "bfcache-message": "broadcastchannel-message",
  "bfcache-no-store": "response-cache-control-no-store",
  "bfcache-related-tab": "non-trivial-browsing-context-group",
  "bfcache-request": "fetch",
  "bfcache-unload-listener": "unload-listener",
  "bfcache-websocket": "websocket",
};

function nameOf(code: ReasonCode, { arrival }: Document): string {
  if (code === "bfcache-response" && arrival?.response.status !== 200) return "response-status-not-ok";
  return NAMES[code] ?? "masked";
}

export class NotRestoredReasonDetails extends PlatformObject {
  readonly #name: string;

  constructor(scope: Scope, name: string) {
    super(scope);
    this.#name = name;
  }

  get reason(): string {
    this.scope.ua.warn("not-modelled", "any of notRestoredReasons but the first, and the frame that has it");
    return this.#name;
  }

  toJSON(): Fields {
    return { reason: this.reason };
  }
}

export class NotRestoredReasons extends FieldsObject {}

defineInterface(NotRestoredReasonDetails, { name: "NotRestoredReasonDetails", ...fieldMembers("reason") });
defineInterface(NotRestoredReasons, {
  name: "NotRestoredReasons",
  ...fieldMembers("src id name url reasons children"),
});

function describe(scope: Scope, document: Document, container: Container | null): NotRestoredReasons {
  const element = container && elementOfFrame(container);
  const fields: Fields = {
    src: container?.src ?? null,
    id: element?.getAttribute("id") ?? null,
    name: element?.getAttribute("name") ?? null,
    url: null,
    reasons: null,
    children: null,
  };
  if (isSameOrigin(document.origin, scope.environment.origin)) {
    const code = container === null ? document.notRestoredReason?.reason : undefined;
    fields.url = document.url.href;
    fields.reasons = frozenArray(
      scope,
      code ? [new NotRestoredReasonDetails(scope, nameOf(code, document))] : [],
    );
    fields.children = frozenArray(
      scope,
      document.containers.map((each) => describe(scope, each.navigable.activeDocument, each)),
    );
  }
  return new NotRestoredReasons(scope, () => fields);
}

/** What a page is told of its predecessor in the same history entry, which the back/forward cache did not have. */
export function notRestoredReasonsOf(scope: Scope, lost: Document | null): NotRestoredReasons | null {
  return lost && isSameOrigin(lost.origin, scope.environment.origin) ? describe(scope, lost, null) : null;
}
