import type { Agent } from "../../agent/agent.ts";
import { type BodyObject, bodyOf } from "../../fetch/api/objects.ts";
import type { ScriptRealm } from "../../fetch/api/realm.ts";
import { PlatformObject } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";
import { scriptRealmOf } from "./script-realm.ts";

export const bodyMethods: Record<"arrayBuffer" | "blob" | "bytes" | "formData" | "json" | "text", []> = {
  arrayBuffer: [],
  blob: [],
  bytes: [],
  formData: [],
  json: [],
  text: [],
};

/** The binding of the `Body` mixin. Its steps are in `fetch/api`. */
export abstract class BodyOwner<Model extends BodyObject> extends PlatformObject {
  readonly object: Model;
  readonly #realm: ScriptRealm;

  constructor(scope: Scope, object: Model) {
    super(scope);
    this.object = object;
    this.#realm = scriptRealmOf(scope);
    // From now on the body can be used up, aborted and cloned.
    const body = bodyOf(object);
    if (body !== null) this.#realm.readableOf(body);
  }

  get body(): unknown {
    return this.run((ua) => ua.getBodyStream(this.object, this.#realm));
  }

  get bodyUsed(): boolean {
    return this.run((ua) => ua.getBodyUsed(this.object));
  }

  arrayBuffer(): unknown {
    return this.run((ua) => ua.bodyArrayBuffer(this.object, this.#realm));
  }

  blob(): unknown {
    return this.run((ua) => ua.bodyBlob(this.object, this.#realm));
  }

  bytes(): unknown {
    return this.run((ua) => ua.bodyBytes(this.object, this.#realm));
  }

  formData(): unknown {
    return this.run((ua) => ua.bodyFormData(this.object, this.#realm));
  }

  json(): unknown {
    // Browsers have words of their own for an object that was made with no body.
    const parseJson = () => {
      throw new this.scope.intrinsics.SyntaxError("Unexpected end of input");
    };
    const isEmpty = bodyOf(this.object) === null && !this.isFromServer;
    return this.run((ua) => ua.bodyJson(this.object, isEmpty ? { ...this.#realm, parseJson } : this.#realm));
  }

  text(): unknown {
    return this.run((ua) => ua.bodyText(this.object, this.#realm));
  }

  textStream(): unknown {
    return this.run((ua) => ua.bodyTextStream(this.object, this.#realm));
  }

  /** Whether it is a server's response that the page may read. */
  protected get isFromServer(): boolean {
    return false;
  }

  protected run<Result>(call: (ua: Agent) => Result): Result {
    return this.scope.callModel(call);
  }
}
