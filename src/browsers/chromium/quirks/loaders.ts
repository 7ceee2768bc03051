import type { Request } from "../../../fetch/request.ts";

/** A page hands its keepalive requests to the browser process. A worker loads its own. */
export function isKeptByBrowser({ keepalive, client }: Request): boolean {
  return keepalive && !!client?.document;
}
