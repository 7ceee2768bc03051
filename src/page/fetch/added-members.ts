import type { MemberKind } from "../../agent/patch.ts";
import type { Definition } from "../idl/interface.ts";
import { defineMembers, type Members } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { scriptRealmOf } from "./script-realm.ts";

function declaration(
  name: string,
  kind: MemberKind,
): Members<Record<string, (...args: unknown[]) => unknown>> {
  if (kind === "getter") return { attributes: [name] };
  return { [kind === "method" ? "operations" : "promises"]: { [name]: [idl.variadic(idl.any)] } };
}

/** Gives an interface the members that patches add to it, or to the mixin that it includes. */
export function addedMembers(
  ...owners: string[]
): NonNullable<Definition<{ scope: Scope; object: object }>["delegated"]> {
  return (scope, prototype, innerOf) => {
    for (const [path, member] of Object.entries(scope.ua.members)) {
      const [owner = "", name = ""] = path.split(".");
      if (!owners.includes(owner)) continue;
      const [kind, algorithm] = Object.entries(member)[0] as [MemberKind, string];
      defineMembers(scope, prototype, declaration(name, kind), (self) => {
        const inner = innerOf(self);
        const call = (...args: unknown[]): unknown =>
          inner.scope.callModel((ua) =>
            Reflect.apply(Reflect.get(ua, algorithm), ua, [
              inner.object,
              scriptRealmOf(inner.scope),
              ...args,
            ]),
          );
        return Object.defineProperty({}, name, kind === "getter" ? { get: call } : { value: call });
      });
    }
  };
}
