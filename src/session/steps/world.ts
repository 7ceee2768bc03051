import type { Step } from "../../scenario/types.ts";
import { patternOf } from "../expect/requests.ts";
import type { Unfinished } from "../failure.ts";
import type { Session } from "../session.ts";

function wait(session: Session, step: Step<"wait">): Unfinished | undefined {
  const { ua } = session;
  const end = ua.now + step.duration;
  ua.runtime.advance(step.duration);
  return ua.runtime.isPaused ? () => wait(session, { ...step, duration: end - ua.now }) : undefined;
}

function release({ network, steps, idleReleases }: Session, { url }: Step<"release">): void {
  if (!network.release(patternOf(url))) idleReleases.push({ index: steps.length - 1, url });
}

function setConnectivity({ ua, network, conditions }: Session, { verb }: Step<"offline" | "online">): void {
  ua.setOnline(verb === "online");
  if (ua.online) return;
  conditions.goOffline();
  network.goOffline();
}

function network({ conditions }: Session, step: Step<"network">): void {
  conditions.add(step);
}

function quit(session: Session): void {
  session.hasQuit = true;
  session.ua.quit();
  session.network.hangUp();
}

export const worldVerbs = { wait, release, network, quit, offline: setConnectivity, online: setConnectivity };
