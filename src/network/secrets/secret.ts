/** A cookie's value, or the credentials of an `Authorization` header. */
export interface Secret {
  /** The cookie's name, or the header's. */
  readonly name: string;
  /** What stands just before the value in its header, such as `sid=` or `Bearer `. It may be empty. */
  readonly lead: string;
  readonly value: string;
}

export function isCredentialHeader(name: string): boolean {
  return /^((set-)?cookie|(proxy-)?authorization)$/i.test(name);
}

function ofCookie(pair: string): Secret {
  const [, lead = "", name = "", value = ""] = /^(([^=]*)=[\t ]*)?(.*)$/s.exec(pair.trim()) ?? [];
  return { name: name.trim(), lead, value };
}

function ofAuthorization(name: string, line: string): Secret[] {
  const [, lead = "", value = ""] = /^([a-z][\w-]* +)?(.*)$/is.exec(line.trim()) ?? [];
  const login = /^basic /i.test(lead) ? Buffer.from(value, "base64").toString() : "";
  const [, user, password] = /^([^:]*:)(.*)$/s.exec(login) ?? [];
  return [{ name, lead, value }, ...(user && password ? [{ name, lead: user, value: password }] : [])];
}

/** The secrets in one header line. Most headers have none. */
export function secretsOfLine(header: string, line: string): Secret[] {
  if (!isCredentialHeader(header)) return [];
  const name = header.toLowerCase();
  const secrets = name.endsWith("cookie")
    ? line.split(";", name === "cookie" ? undefined : 1).map(ofCookie)
    : ofAuthorization(name, line);
  return secrets.filter(({ value }) => value !== "" && value !== '""');
}
