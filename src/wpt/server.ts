import { request } from "undici";
import { isLoopback, isWithinDomain, type Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { Endpoint } from "../network/live/protocol.ts";
import { BadInput } from "../scenario/bad-input.ts";

const HOST_INFO = "common/get-host-info.sub.js";
const TIMEOUT = 30_000;

/** The names and ports that a server has put into its tests. */
interface Addresses {
  hosts: [own: string, other: string];
  http: [number, number];
  https: [number, number];
}

function readAddresses(script: string): Addresses | null {
  const value = (name: string) => new RegExp(`\\b${name} = .*'([\\w.-]+)'\\)?;`).exec(script)?.[1] ?? "";
  const ports = (name: string): [number, number] => [Number(value(name)), Number(value(`${name}2`))];
  const found: Addresses = {
    hosts: [value("ORIGINAL_HOST"), value("NOTSAMESITE_HOST")],
    http: ports("HTTP_PORT"),
    https: ports("HTTPS_PORT"),
  };
  return Object.values(found).flat().every(Boolean) ? found : null;
}

export interface ServedFile {
  readonly kind: "file" | "folder" | "missing";
  readonly text: string;
}

async function read({ serialized }: Origin, path: string): Promise<ServedFile> {
  try {
    const url = `${serialized}/${path.split("/").map(encodeURIComponent).join("/")}`;
    const { statusCode, body } = await request(url, { signal: AbortSignal.timeout(TIMEOUT), reset: true });
    const text = await body.text();
    if (statusCode === 404) return { kind: "missing", text };
    return { kind: text.includes("<title>Directory listing for /") ? "folder" : "file", text };
  } catch (error) {
    throw new BadInput(
      `cannot read ${serialized}/${path}: ${(error as Error).message}; is "wpt serve" running?`,
    );
  }
}

/** A web-platform-tests server on loopback. Its host names need no entry in the hosts file. */
export class WptServer {
  readonly #origin: Origin;
  readonly #addresses: Addresses;

  private constructor(origin: Origin, addresses: Addresses) {
    this.#origin = origin;
    this.#addresses = addresses;
  }

  static async connect(origin: Origin): Promise<WptServer> {
    if (!isLoopback(origin.host) || origin.scheme !== "http")
      throw new BadInput(
        "--server must be the WPT server's http port on loopback, such as http://127.0.0.1:8000",
      );
    const addresses = readAddresses((await read(origin, HOST_INFO)).text);
    if (addresses) return new WptServer(origin, addresses);
    throw new BadInput(
      `${origin.serialized} is not a WPT server: it does not serve /${HOST_INFO} with its hosts and ports`,
    );
  }

  /** `path` is from the root of the checkout. */
  read(path: string): Promise<ServedFile> {
    return read(this.#origin, path);
  }

  urlOf(test: string, isSecure: boolean): string {
    const scheme = isSecure ? "https" : "http";
    return `${scheme}://${this.#addresses.hosts[0]}:${this.#addresses[scheme][0]}/${test}`;
  }

  /** Only this server's own names and ports lead anywhere. Its certificate is a test one, and is not checked. */
  reach({ origin: { host }, port, scheme }: Url): Endpoint | null {
    const { hosts, http, https } = this.#addresses;
    const isOurs =
      isLoopback(host) || hosts.some((domain) => isWithinDomain(host.replace(/\.$/, ""), domain));
    const hasPort = [...http, ...https].includes(port ?? (scheme === "https" ? 443 : 80));
    if (!isOurs || !hasPort || host.split(".").includes("nonexistent")) return null;
    return { address: this.#origin.host.replace(/^\[|\]$/g, ""), checksCertificate: false };
  }
}
