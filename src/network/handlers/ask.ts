import type { Agent } from "../../agent/agent.ts";
import type { WireRequest } from "../../agent/network.ts";
import { type Handler, isFetchApp, isRouteFunction } from "../../scenario/handlers.ts";
import { limits } from "../../scenario/limits.ts";
import { messageOf } from "../live/message.ts";
import type { LiveRequest } from "../live/protocol.ts";
import { askFunction } from "./fetch-handler.ts";
import type { Reply } from "./reply.ts";

type Ask = (ua: Agent, request: WireRequest, reply: Reply) => Promise<void>;

/** It goes to no address, and its caller keeps the time. */
function inProcess(ua: Agent, request: WireRequest): LiveRequest {
  const message = messageOf(ua, request);
  return {
    ...message,
    address: "",
    checksCertificate: false,
    timeout: Infinity,
    bodyBytes: limits.bodyBytes,
  };
}

/** Loads what it takes to ask a handler, which must not count against the handler's time. */
export async function askerFor(handler: Handler): Promise<Ask> {
  if (isFetchApp(handler) || isRouteFunction(handler)) {
    const answer = isFetchApp(handler) ? handler.fetch.bind(handler) : handler;
    return (ua, request, reply) => askFunction(answer, inProcess(ua, request), reply);
  }
  const { askNodeApp } = await import("./node-app.ts");
  return (ua, request, reply) => askNodeApp(handler, inProcess(ua, request), reply);
}
