import type { Socket } from "node:net";

// Browsers send header values with control characters, which undici refuses. Such bytes travel through it in
// disguise, and are themselves only on the wire.

export function disguise(value: string): string {
  return value.replace(
    /[\x01-\x08\x0b\x0c\x0e-\x1f\x7f\xff]/g,
    (byte) => `\xff${Buffer.from(byte, "latin1").toString("hex")}`,
  );
}

function reveal(value: string): string {
  return value.replace(/\xff([\da-f]{2})/g, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/**
 * Mends the head that undici writes first, and in one piece, to a fresh socket. Whether an empty body has a
 * `Content-Length` is the model's to say, and undici goes by the method alone.
 */
export function mendRequestHead(socket: Socket, contentLength: string | null): void {
  const length = contentLength === null ? "" : `content-length: ${contentLength}\r\n`;
  socket.write = (head: string, ...rest: never[]) => {
    Reflect.deleteProperty(socket, "write");
    const lines = head.replace(/\r\n(content-length: \d+\r\n)?\r\n$/, "\r\n");
    return socket.write(`${reveal(lines)}${length}\r\n`, ...rest);
  };
}
