import type { HeaderList } from "../../infra/header-list.ts";
import { decodeHeader, headerLines } from "../../scenario/bodies.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Recording } from "../recording.ts";
import type { SiteLog } from "../site-log.ts";
import { isCredentialHeader, type Secret, secretsOfLine } from "./secret.ts";

function secretsOfHeaders(headers: HeaderList): Secret[] {
  return headers.all.flatMap(({ key, value }) => secretsOfLine(key, decodeHeader(value)));
}

const keyOf = ({ name, value }: Secret): string => `${name}=${value}`;

/** The credentials that a scenario spells out in its steps and its starting state. */
function writtenIn(value: unknown, key = ""): Secret[] {
  if (typeof value === "string") return secretsOfLine(key === "set" ? "set-cookie" : key, value);
  if (Array.isArray(value)) return value.flatMap((item) => writtenIn(item, key));
  const fields = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return fields.flatMap(([name, item]) => (isCredentialHeader(key) ? [] : writtenIn(item, name)));
}

export function secretsOfRecording(recording: Recording | undefined): Secret[] {
  return (recording?.credentials ?? []).flatMap(([name, value]) => secretsOfLine(name, value));
}

/** Every cookie and authorization that the logged runs sent, were sent, or had a script set. */
function seenInRuns(log: SiteLog): Secret[] {
  const entries = [...new Set(log.map(({ ua }) => ua))].flatMap((ua) => ua.log.entries);
  return entries.flatMap(({ event }): Secret[] => {
    if (event.type === "request-sent") return secretsOfHeaders(event.request.headers);
    if (event.type === "server-responded") return secretsOfHeaders(event.head.headers);
    if (event.type === "cookie-stored")
      return secretsOfLine("set-cookie", decodeHeader(`${event.cookie.name}=${event.cookie.value}`));
    // A cookie that is refused is quoted whole.
    if (event.type === "warning" && event.reason.startsWith("cookie-"))
      return secretsOfLine("set-cookie", decodeHeader(event.detail));
    return [];
  });
}

/**
 * The credentials that must not be printed. A page from a real server can put one anywhere, so all count, except
 * the cookies that the scenario's routes set, and what it spells out itself and sends to no real server.
 */
export function gatherSecrets(log: SiteLog, scenario: Scenario, recording: Recording | undefined): Secret[] {
  const recorded = secretsOfRecording(recording);
  const real = log.filter(({ by }) => by === "live" || by === "recording");
  if (real.length === 0) return recorded;
  const sent = new Set(real.flatMap(({ exchange }) => secretsOfHeaders(exchange.request.headers)).map(keyOf));
  const ofRoutes = (scenario.routes ?? [])
    .flatMap(({ responses }) => responses.flatMap(({ headers }) => headerLines(headers)))
    .flatMap(([name, value]) => secretsOfLine(name, value));
  const written = writtenIn([scenario.state?.cookies, scenario.steps]).filter(
    (secret) => !sent.has(keyOf(secret)),
  );
  const own = new Set([...ofRoutes, ...written].map(keyOf));
  const served = real.flatMap(({ exchange: { head } }) => (head ? secretsOfHeaders(head.headers) : []));
  return [...recorded, ...served, ...seenInRuns(log).filter((secret) => !own.has(keyOf(secret)))];
}
