import type { Frame } from "../../agent/network.ts";
import type { StreamEvent } from "../../fetch/streams/events.ts";
import { formatNumber } from "../../infra/numbers.ts";
import { describeFrame } from "../../log/sockets.ts";
import { about, type Cast, type Line, type Narration, trouble } from "./line.ts";

function onServer(verb: string, way: string) {
  return ({ request, frame }: { request: number; frame: Frame }, cast: Cast): Line => ({
    who: "server",
    text: `${verb} ${describeFrame(frame)} ${way} ${cast.requests.get(request)?.url.href}`,
  });
}

export const streamNarration: Narration<StreamEvent["type"] | "server-got-frame" | "server-pushed"> = {
  "stream-created": ({ stream, client, kind, url }, cast) => {
    cast.introduce(stream, cast.get(client).who, `the ${kind} ${url.href}`);
    return null;
  },
  "stream-opened": ({ stream }, cast) => about(cast.get(stream), (what) => `has ${what} open`),
  "stream-message": ({ stream, name }, cast) => ({
    ...about(cast.get(stream), (what) => `gets a message (${name}) from ${what}`),
    tone: "dim",
  }),
  "stream-reconnecting": ({ stream, delay }, cast) =>
    about(cast.get(stream), (what) => `will reconnect ${what} in ${formatNumber(delay)} ms`),
  "stream-closed": ({ stream, reason, detail }, cast) => {
    const { who, what } = cast.get(stream);
    return reason === null ? { who, text: `closes ${what}` } : trouble(who, `loses ${what}`, reason, detail);
  },
  "server-got-frame": onServer("gets", "on"),
  "server-pushed": onServer("sends", "on"),
};
