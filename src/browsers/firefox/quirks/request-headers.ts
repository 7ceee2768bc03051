import type { Destination } from "../../../fetch/request.ts";
import type { Quirk } from "../../quirk.ts";

const userAgent: Quirk = {
  id: "user-agent",
  summary: "The user agent string is Firefox's, and `navigator.vendor` is empty.",
  source: "observed",
  constants: { userAgent: "Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Firefox/153.0 uasim" },
};

const ACCEPT: Partial<Record<Destination, string>> = {
  image: "image/avif,image/webp,image/png,image/svg+xml,image/*;q=0.8,*/*;q=0.5",
  font: "application/font-woff2;q=1.0,application/font-woff;q=0.9,*/*;q=0.8",
  audio: "audio/webm,audio/ogg,audio/wav,audio/*;q=0.9,application/ogg;q=0.7,video/*;q=0.6,*/*;q=0.5",
  video: "video/webm,video/ogg,video/*;q=0.9,application/ogg;q=0.7,audio/*;q=0.6,*/*;q=0.5",
};

const acceptHeader: Quirk = {
  id: "accept-header",
  summary: "The `Accept` header of images, fonts, audio and video lists their formats.",
  source: "observed",
  algorithms: (base) => ({
    defaultAcceptValue(ua, request) {
      // This is the SVG document that a `<use>` draws from.
      if (request.destination === "image" && request.mode === "same-origin") return "*/*";
      return ACCEPT[request.destination] ?? base.defaultAcceptValue(ua, request);
    },
  }),
};

const socketExtensions: Quirk = {
  id: "socket-extensions",
  summary: "A WebSocket offers `permessage-deflate` with no parameter.",
  source: "observed",
  algorithms: (base) => ({
    createWebSocketRequest(ua, ...rest) {
      const request = base.createWebSocketRequest(ua, ...rest);
      request.headerList.set("Sec-WebSocket-Extensions", "permessage-deflate");
      return request;
    },
  }),
};

export const requestHeaders = [socketExtensions, userAgent, acceptHeader];
