import type { Socket } from "node:net";
import { HeaderList } from "../../infra/header-list.ts";
import { isToken, trimHttpWhitespace } from "../../infra/http-syntax.ts";
import type { HeaderPairs, LiveHead } from "./protocol.ts";

// undici refuses much that browsers take: a 100 that was not asked for, a 304 with a length, a length given twice,
// folded lines, bare LFs, control characters. So the heads are read here, and undici is told only where the body ends.

/** As much as a browser takes. */
const MOST_BYTES = 256 * 1024;
const HEAD_END = /\r?\n\r?\n/;

/** A line that is no header is passed over. */
function parseHeader(line: string): HeaderPairs {
  const colon = line.indexOf(":");
  const name = trimHttpWhitespace(line.slice(0, Math.max(0, colon)));
  return isToken(name) ? [[name, trimHttpWhitespace(line.slice(colon + 1))]] : [];
}

function parseHead(text: string): LiveHead {
  const [first = "", ...lines] = text.replace(/\r?\n[\t ]+/g, " ").split(/\r?\n/);
  const [, status, statusText = ""] = /^HTTP\/\d(?:\.\d)? +(\d{3})(?: (.*))?$/i.exec(first) ?? [];
  if (status === undefined) throw new Error("the server's answer is not HTTP");
  if (lines.some((line) => /[\0\r]/.test(line))) throw new Error("a header has a NUL or a bare CR in it");
  return { status: Number(status), statusText, headers: lines.flatMap(parseHeader) };
}

/** The header line that says where the body ends, or nothing if it ends with the connection. */
function framingOf({ status, headers }: LiveHead): string {
  if (status === 204 || status === 304) return "content-length: 0\r\n";
  const list = HeaderList.from(headers);
  if (list.members("transfer-encoding")?.at(-1)?.toLowerCase() === "chunked")
    return "transfer-encoding: chunked\r\n";
  const [length = "", other] = new Set(list.members("content-length"));
  if (other !== undefined) throw new Error("the response gives two different lengths");
  return /^\d+$/.test(length) ? `content-length: ${length}\r\n` : "";
}

/** Takes the heads from the start of a response. */
class HeadReader {
  readonly #onHead: (head: LiveHead, isFinal: boolean) => void;
  readonly #mayUpgrade: boolean;
  #held = "";

  constructor(onHead: (head: LiveHead, isFinal: boolean) => void, mayUpgrade: boolean) {
    this.#mayUpgrade = mayUpgrade;
    this.#onHead = onHead;
  }

  /** After the final head, gives its stand-in and what followed it. A null chunk is the connection's end. */
  read(chunk: Buffer | null): string | null {
    this.#held += chunk?.toString("latin1") ?? "";
    // A head may end with its connection.
    if (chunk === null && this.#held.includes("\n")) this.#held += this.#held.endsWith("\n") ? "\n" : "\n\n";
    for (let head = this.#next(); head; head = this.#next()) {
      const isUpgrade = this.#mayUpgrade && head.status === 101;
      const isFinal = isUpgrade || head.status < 100 || head.status >= 200;
      const framing = isFinal ? framingOf(head) : "";
      this.#onHead(head, isFinal);
      if (isUpgrade)
        return `HTTP/1.1 101 OK\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n${this.#held}`;
      if (isFinal) return `HTTP/1.1 200 OK\r\nconnection: close\r\n${framing}\r\n${this.#held}`;
    }
    return chunk === null ? "" : null;
  }

  #next(): LiveHead | null {
    const end = HEAD_END.exec(this.#held);
    if ((end?.index ?? this.#held.length) > MOST_BYTES)
      throw new Error(`its headers are past the limit of ${MOST_BYTES} bytes`);
    if (end === null) return null;
    const text = this.#held.slice(0, end.index);
    this.#held = this.#held.slice(end.index + end[0].length);
    return parseHead(text);
  }
}

/** Reads the heads of the one response that a fresh socket will carry. A bad one destroys the socket. */
export function readResponseHeads(
  socket: Socket,
  onHead: (head: LiveHead, isFinal: boolean) => void,
  mayUpgrade = false,
): void {
  const reader = new HeadReader(onHead, mayUpgrade);
  socket.push = (chunk: Buffer | null) => {
    try {
      const rest = reader.read(chunk);
      if (rest === null) return true;
      Reflect.deleteProperty(socket, "push");
      socket.push(Buffer.from(rest, "latin1"));
      return chunk !== null || socket.push(null);
    } catch (error) {
      socket.destroy(error as Error);
      return false;
    }
  };
}
