import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { ResponseInput } from "./input.ts";

type Answer = Response | ResponseInput;

/** Answers one request, with a standard `Response` or with a response as a route spells it. */
export type RouteFunction = (request: Request) => Answer | PromiseLike<Answer>;

/** What `http.createServer` takes. An Express app is one, and so is a middleware. */
export type NodeListener = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => unknown;

/** Such as a Hono app. */
export interface FetchApp {
  fetch: RouteFunction;
}

/** A Koa app, a Fastify app, or a `node:http` server. */
export type NodeServer =
  { callback(): NodeListener } | { ready(): PromiseLike<unknown>; server: Server } | Server;

/** The user's own code, which answers a route's requests in this process. */
export type Handler = RouteFunction | NodeListener | FetchApp | NodeServer;

export function isFetchApp(value: unknown): value is FetchApp {
  return typeof (value as Partial<FetchApp> | null | undefined)?.fetch === "function";
}

export function isHandler(value: unknown): value is Handler {
  return (
    typeof value === "function" ||
    isFetchApp(value) ||
    typeof (value as Partial<Server> | null | undefined)?.listen === "function"
  );
}

/** A listener differs from it in taking the response as a second parameter. */
export function isRouteFunction(handler: Handler): handler is RouteFunction {
  return typeof handler === "function" && handler.length < 2 && !isFetchApp(handler);
}

/** The handlers of some routes. */
export function handlersOf(
  routes: readonly { responses: readonly { handler?: Handler }[] }[] = [],
): Handler[] {
  return routes.flatMap(({ responses }) => responses.flatMap(({ handler }) => (handler ? [handler] : [])));
}
