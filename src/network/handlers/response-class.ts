import type { RouteFunction } from "../../scenario/handlers.ts";

type Global = { Response?: typeof Response };

/** The environments whose `Response` has a stand-in, with their own class and how many handlers are at work. */
const replaced = new WeakMap<Global, { own: typeof Response; users: number }>();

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

/** In a test runner's sandbox, it is not ours. */
function globalOf(handler: RouteFunction): Global {
  return (handler.constructor.constructor as FunctionConstructor)("return globalThis")();
}

function replaceIfDropping(global: Global): void {
  const own = global.Response;
  if (!own || new own(null, { headers: { "Set-Cookie": "a=1" } }).headers.has("Set-Cookie")) return;
  replaced.set(global, { own, users: 0 });
  global.Response = keeping(own);
}

/** happy-dom's `Response` drops `Set-Cookie`, as a page's does. A handler is a server, so while it works it has one that does not. */
export async function keepingCookies(handler: RouteFunction, request: Request): Promise<unknown> {
  const global = globalOf(handler);
  replaceIfDropping(global);
  const standIn = replaced.get(global);
  if (standIn) standIn.users++;
  try {
    return await handler(request);
  } finally {
    if (standIn && --standIn.users === 0 && replaced.delete(global)) global.Response = standIn.own;
  }
}
