import type { Agent } from "../agent/agent.ts";
import { LimitExceeded } from "../agent/errors.ts";
import type { Container, Navigable } from "./records.ts";

type Unfinished = Omit<Navigable, "tab" | "activeEntry" | "activeDocument" | "container"> & {
  container: Container | null;
  tab: unknown;
  activeEntry: unknown;
  activeDocument: unknown;
};

/** A navigable, its tab or element and its first document all point at each other, so the caller fills those in. */
export function newNavigable(
  ua: Agent,
  name: string,
  targetName: string,
  depth: number,
): Navigable & Unfinished {
  ua.countAgainstLimit("navigables");
  if (depth > ua.limits.frameDepth)
    throw new LimitExceeded(`Frames are nested more than ${ua.limits.frameDepth} deep`);
  const navigable: Unfinished = {
    id: ua.nextId(),
    name,
    targetName,
    tab: null,
    container: null,
    depth,
    entries: [],
    activeEntry: null,
    activeDocument: null,
    ongoingNavigation: null,
    lastActivation: null,
    isDestroyed: false,
  };
  return navigable as Navigable & Unfinished;
}
