import type { ResponseHead, WireRequest } from "../../agent/network.ts";
import { concatBytes } from "../../infra/bytes.ts";
import { isJavaScriptEssence, parseMimeType } from "../../infra/mime.ts";
import type { Exchange } from "../exchange.ts";
import type { LiveEvent } from "./protocol.ts";

const MOST_BYTES = 2 ** 28;

interface Asset {
  readonly head: ResponseHead;
  readonly chunks: readonly Uint8Array[];
  readonly encodedSize: number | undefined;
}

/** A server may answer by these, even if it does not say so. */
function keyOf({ method, url, headers }: WireRequest): string {
  return [method, url.href, headers.get("accept"), headers.get("origin"), headers.get("range")].join("\n");
}

/** An image with a query may be a tracking pixel, whose server must hear of each request. */
function isAsset({ method, url }: WireRequest, { status, headers }: ResponseHead): boolean {
  const type = parseMimeType(headers.get("content-type") ?? "")?.essence ?? "";
  const isStatic = isJavaScriptEssence(type) || /^(text\/css$|font\/|application\/wasm$)/.test(type);
  const isPersonal = headers.has("set-cookie") || /cookie|authorization|\*/i.test(headers.get("vary") ?? "");
  const isPicture = type.startsWith("image/") && url.query === null;
  return method === "GET" && status === 200 && !isPersonal && (isStatic || isPicture);
}

/** The scripts, styles, fonts and pictures that a live server has sent, for a command that loads one page many times. */
export class KeptAssets {
  readonly #assets = new Map<string, Asset>();
  #room = MOST_BYTES;

  /** Answers as the server did before, and says whether it could. */
  replay(exchange: Exchange): boolean {
    const { request } = exchange;
    const asset = this.#assets.get(keyOf(request));
    if (!asset) return false;
    exchange.arrive(`live ${request.url.origin.serialized}`);
    exchange.after(0, "respond", () => {
      exchange.respond(asset.head, true);
      exchange.after(0, "body", () => {
        exchange.send(concatBytes(asset.chunks));
        exchange.end(null, asset.encodedSize);
      });
    });
    return true;
  }

  /** Gives what to tell of each event of a real request, which keeps its response if that comes whole. */
  recorder(exchange: Exchange): (event: LiveEvent) => void {
    const chunks: Uint8Array[] = [];
    return (event) => {
      const { request, head } = exchange;
      if (!head || !isAsset(request, head) || this.#room <= 0) return;
      if (event.type === "end")
        this.#assets.set(keyOf(request), { head, chunks, encodedSize: event.encodedSize });
      if (event.type !== "data") return;
      chunks.push(event.chunk);
      this.#room -= event.chunk.length;
    };
  }
}
