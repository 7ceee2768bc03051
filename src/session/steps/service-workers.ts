import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Step } from "../../scenario/types.ts";
import type { Registration } from "../../service-workers/records.ts";
import type { Session } from "../session.ts";

/** The log says how a job has ended, and no step waits for it. */
const unwatched = { resolve(): void {}, reject(): void {} };

/** Throws what a script would get that went on to use `navigator.serviceWorker`. */
function clientOf({ ua, names }: Session, name: string | undefined): Environment {
  const client = names.actor(name);
  if (!ua.isServiceWorkerContainerExposed(client))
    throw new WebException("TypeError", "insecure-context", "navigator.serviceWorker is undefined here");
  if (client.origin.isOpaque)
    throw new WebException("SecurityError", "worker-origin", "An opaque origin has no service workers");
  return client;
}

/** A prerendering page has to wait with each of these calls. */
function whenActive(ua: Agent, { document }: Environment, steps: () => void): void {
  if (document === null) steps();
  else ua.runWhenNotPrerendering(document, steps);
}

/** `steps` stand for a promise's reaction, so an exception of the API only ends them. */
function unlessRefused(steps: () => void): void {
  try {
    steps();
  } catch (error) {
    if (!(error instanceof WebException)) throw error;
  }
}

function register(session: Session, { url, scope, type, updateViaCache, in: name }: Step<"register">): void {
  const { ua } = session;
  const client = clientOf(session, name);
  whenActive(ua, client, () => ua.registerMethod(client, url, { scope, type, updateViaCache }, unwatched));
}

function withRegistration(
  session: Session,
  step: Step<"update" | "unregister">,
  steps: (client: Environment, registration: Registration) => void,
): void {
  const { ua } = session;
  const client = clientOf(session, step.in);
  const resolve = (found: { registration: Registration } | undefined): void => {
    if (found === undefined)
      ua.warn("worker-out-of-scope", `so there is nothing to ${step.verb} for ${step.url}`);
    else whenActive(ua, client, () => unlessRefused(() => steps(client, found.registration)));
  };
  try {
    ua.getRegistrationMethod(client, step.url, { ...unwatched, resolve });
  } catch (error) {
    if (!(error instanceof WebException)) throw error;
    ua.warn(error.reason, error.message);
  }
}

export const serviceWorkerVerbs = {
  register,
  update: (session: Session, step: Step<"update">): void =>
    withRegistration(session, step, (client, found) => session.ua.updateMethod(client, found, unwatched)),
  unregister: (session: Session, step: Step<"unregister">): void =>
    withRegistration(session, step, (client, found) => session.ua.unregisterMethod(client, found, unwatched)),
};
