import { createHash } from "node:crypto";

/** A `Sec-WebSocket-Key` that is the same in every run, and differs from socket to socket. */
export function socketKey(id: number): string {
  return createHash("md5").update(`socket ${id}`).digest("base64");
}

/** The `Sec-WebSocket-Accept` that answers a key. https://www.rfc-editor.org/rfc/rfc6455#section-4.2.2 */
export function acceptValueFor(key: string): string {
  return createHash("sha1").update(`${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`).digest("base64");
}
