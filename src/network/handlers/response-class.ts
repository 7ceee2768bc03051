import type { RouteFunction } from "../../scenario/handlers.ts";

/** The global `Response` of the test's environment, while one that keeps cookies stands in for it. */
let own: typeof Response | undefined;
let running = 0;

function withCookies(response: Response, init: ResponseInit | undefined): Response {
  for (const line of new Headers(init?.headers).getSetCookie()) response.headers.append("Set-Cookie", line);
  return response;
}

function keeping(dropping: typeof Response): typeof Response {
  return new Proxy(dropping, {
    construct: (target, args, subclass) => withCookies(Reflect.construct(target, args, subclass), args[1]),
    get: (target, key) =>
      key === "json"
        ? (data: unknown, init?: ResponseInit) => withCookies(target.json(data, init), init)
        : Reflect.get(target, key),
  });
}

/** happy-dom's `Response` drops `Set-Cookie`, as a page's does. A handler is a server, so while it works it has one that does not. */
export async function keepingCookies(handler: RouteFunction, request: Request): Promise<unknown> {
  if (!own && !new Response(null, { headers: { "Set-Cookie": "a=1" } }).headers.has("Set-Cookie")) {
    own = Response;
    globalThis.Response = keeping(own);
  }
  running++;
  try {
    return await handler(request);
  } finally {
    if (--running === 0 && own) [globalThis.Response, own] = [own, undefined];
  }
}
