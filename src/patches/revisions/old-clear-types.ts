import type { Agent } from "../../agent/agent.ts";
import { isOneOf } from "../../infra/lists.ts";
import type { ClearType } from "../../storage/clear-types.ts";

const typesOf2017 = ["cache", "cookies", "storage", "executionContexts"] as const;

/** The types among `names` that both old syntaxes know. There was no wildcard. */
export function oldClearTypes(ua: Agent, names: readonly unknown[]): ClearType[] {
  for (const name of names)
    if (!isOneOf(typesOf2017, name)) ua.warn("clear-unknown-type", JSON.stringify(name));
  return typesOf2017.filter((type) => names.includes(type));
}
