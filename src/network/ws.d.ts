/** The parts of ws that turn messages into frames and back. Its published types leave them out. */
declare module "ws" {
  import type { Duplex, Writable } from "node:stream";

  type Extensions = Record<string, PerMessageDeflate>;

  export class PerMessageDeflate {
    constructor(options: { isServer: boolean; maxPayload: number });
    accept(configurations: unknown): unknown;
  }

  export const extension: { parse(header: string): Record<string, unknown> };

  export class Receiver extends Writable {
    constructor(options: { isServer: boolean; extensions: Extensions; maxPayload: number });
  }

  export class Sender {
    constructor(socket: Duplex, extensions: Extensions);
    send(data: Uint8Array, options: { binary: boolean; mask: boolean; fin: true; compress: false }): void;
    pong(data: Uint8Array, mask: boolean): void;
    close(code: number | undefined, reason: string, mask: boolean): void;
  }
}
