import type { Socket } from "node:net";

// Browsers send and accept header values with control characters, and lines that end in a bare LF. undici
// refuses both, so such bytes travel through it in disguise, and are themselves only on the wire.

const ESCAPE = "\xff";
const HEAD_END = /\r?\n\r?\n/;

export function disguise(value: string): string {
  return value.replace(
    /[\x01-\x08\x0b\x0c\x0e-\x1f\x7f\xff]/g,
    (byte) => ESCAPE + Buffer.from(byte, "latin1").toString("hex"),
  );
}

export function reveal(value: string): string {
  return value.replace(/\xff([\da-f]{2})/g, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

/** undici writes a request's head first, and in one piece. */
function revealRequestHead(socket: Socket): void {
  socket.write = (head: string, ...rest: never[]) => {
    Reflect.deleteProperty(socket, "write");
    return socket.write(reveal(head), ...rest);
  };
}

function disguiseResponseHeads(socket: Socket, mostBytes: number): void {
  const push = (text: string) =>
    text === "" || Object.getPrototypeOf(socket).push.call(socket, Buffer.from(text, "latin1"));
  let held = "";
  socket.push = (chunk: Buffer | null) => {
    held += chunk?.toString("latin1") ?? "";
    // A head may end with its connection.
    if (chunk === null && /^HTTP\/.*\n/s.test(held)) held += held.endsWith("\n") ? "\n" : "\n\n";
    let isInHead = true;
    for (let end = HEAD_END.exec(held); end && isInHead; end = HEAD_END.exec(held)) {
      const head = held.slice(0, end.index + end[0].length);
      held = held.slice(head.length);
      isInHead = /^\S+ 1\d\d/.test(head);
      push(disguise(head).replace(/\r?\n/g, "\r\n"));
    }
    if (isInHead && chunk !== null && held.length <= mostBytes) return true;
    Reflect.deleteProperty(socket, "push");
    push(held);
    return chunk !== null || socket.push(null);
  };
}

/** Sets up a fresh socket, which will carry one request, to make the swap. */
export function passControlBytes(socket: Socket, mostHeadBytes: number): void {
  revealRequestHead(socket);
  disguiseResponseHeads(socket, mostHeadBytes);
}
