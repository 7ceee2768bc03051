import { createHash } from "node:crypto";
import { percentDecode } from "../infra/data-url.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { parseDirectives } from "../infra/http-syntax.ts";
import type { Url } from "../infra/url.ts";
import type { AuthenticationEntry } from "../storage/authentication-entries.ts";

/** https://www.rfc-editor.org/rfc/rfc9110#section-11.3 */
export interface Challenge {
  /** In lower case. */
  readonly scheme: string;
  readonly realm: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** Each is a string of bytes, as in a header. */
export interface Login {
  readonly username: string;
  readonly password: string;
}

const SCHEME = /^([\w!#$%&'*+.^`|~-]+)(?:$|\s+(?![\s=])(.*))/s;

export function parseChallenges(headers: HeaderList): Challenge[] {
  const found: { scheme: string; members: string[] }[] = [];
  for (const member of headers.members("www-authenticate") ?? []) {
    const [, scheme, first = ""] = SCHEME.exec(member) ?? [];
    if (scheme === undefined) found.at(-1)?.members.push(member);
    else found.push({ scheme: scheme.toLowerCase(), members: [first] });
  }
  return found.map(({ scheme, members }) => {
    const parameters = new Map(
      [...parseDirectives(members)].map(([name, value]) => [name, value.replace(/\\(.)/gs, "$1")]),
    );
    return { scheme, realm: parameters.get("realm") ?? "", parameters };
  });
}

export function loginInUrl({ record }: Url): Login {
  const decode = (text: string) => Buffer.from(percentDecode(text)).toString("latin1");
  return { username: decode(record.username), password: decode(record.password) };
}

/** Node's name for the hash that a Digest challenge asks for, or null if browsers cannot answer the challenge. */
export function digestHashOf({ parameters }: Challenge): string | null {
  const [, name] = /^(md5|sha-256)(-sess)?$/i.exec(parameters.get("algorithm") ?? "md5") ?? [];
  return name !== undefined && parameters.get("nonce") ? name.replace("-", "").toLowerCase() : null;
}

/** https://www.rfc-editor.org/rfc/rfc7616#section-3.4 */
function digestAuthorization(entry: AuthenticationEntry, method: string, { path, query }: Url): string {
  const { username, password, challenge, uses } = entry;
  const { realm, parameters } = challenge;
  const hash = (...parts: string[]) =>
    createHash(digestHashOf(challenge) ?? "md5")
      .update(parts.join(":"), "latin1")
      .digest("hex");
  const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const [nonce = "", algorithm, opaque, qop = ""] = ["nonce", "algorithm", "opaque", "qop"].map((name) =>
    parameters.get(name),
  );
  const uri = query === null ? path : `${path}?${query}`;
  const count = uses.toString(16).padStart(8, "0");
  // It need only differ from request to request, and a run must repeat.
  const clientNonce = hash(nonce, count).slice(0, 16);
  const hasQop = qop.split(",").some((option) => option.trim().toLowerCase() === "auth");
  const hidesUser = parameters.get("userhash")?.toLowerCase() === "true";
  let secret = hash(username, realm, password);
  if (/-sess$/i.test(algorithm ?? "")) secret = hash(secret, nonce, clientNonce);
  const response = hash(secret, nonce, ...(hasQop ? [count, clientNonce, "auth"] : []), hash(method, uri));
  const fields = [
    `username=${quoted(hidesUser ? hash(username, realm) : username)}`,
    `realm=${quoted(realm)}`,
    `nonce=${quoted(nonce)}`,
    `uri=${quoted(uri)}`,
    algorithm && `algorithm=${algorithm}`,
    `response="${response}"`,
    opaque && `opaque=${quoted(opaque)}`,
    hasQop && `qop=auth, nc=${count}, cnonce="${clientNonce}"`,
    hidesUser && "userhash=true",
  ];
  return `Digest ${fields.filter(Boolean).join(", ")}`;
}

/** The `Authorization` value of one request. It counts as a use of the entry. */
export function authorizationFor(entry: AuthenticationEntry, method: string, url: Url): string {
  entry.uses++;
  if (entry.challenge.scheme === "digest") return digestAuthorization(entry, method, url);
  return `Basic ${btoa(`${entry.username}:${entry.password}`)}`;
}
