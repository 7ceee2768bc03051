import { type Bytes, toUint8Array } from "../../infra/bytes.ts";

export interface ServerSentEvent {
  readonly type: string;
  readonly data: string;
  readonly lastEventId: string;
}

/** What reading a stream changes in its event source. */
interface Reconnection {
  reconnectionTime: number;
  lastEventId: string;
}

/**
 * Reads one response's body, in chunks that may end anywhere.
 * https://html.spec.whatwg.org/multipage/server-sent-events.html#event-stream-interpretation
 */
export class EventStreamParser {
  readonly #source: Reconnection;
  readonly #decoder = new TextDecoder();
  #unfinishedLine = "";
  #endedInCr = false;
  #data: string[] = [];
  #type = "";
  #id: string;

  constructor(source: Reconnection) {
    this.#source = source;
    this.#id = source.lastEventId;
  }

  /** Gives the events that the chunk completes. */
  read(chunk: Bytes): ServerSentEvent[] {
    const text = this.#decoder.decode(toUint8Array(chunk), { stream: true });
    if (text === "") return [];
    const lines = (this.#endedInCr ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    this.#endedInCr = text.endsWith("\r");
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop() ?? "";
    return lines.flatMap((line) => (line === "" ? this.#endEvent() : (this.#readField(line), [])));
  }

  /** A comment is a field with no name. */
  #readField(line: string): void {
    const colon = line.indexOf(":");
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? "" : line.slice(colon + (line[colon + 1] === " " ? 2 : 1));
    if (name === "event") this.#type = value;
    else if (name === "data") this.#data.push(value);
    else if (name === "id" && !value.includes("\0")) this.#id = value;
    else if (name === "retry" && /^\d+$/.test(value)) this.#source.reconnectionTime = Number(value);
  }

  #endEvent(): ServerSentEvent[] {
    const [data, type] = [this.#data, this.#type || "message"];
    [this.#data, this.#type] = [[], ""];
    this.#source.lastEventId = this.#id;
    return data.length === 0 ? [] : [{ type, data: data.join("\n"), lastEventId: this.#id }];
  }
}
