import { type Origin, schemelessSiteOf } from "../../../infra/origin.ts";
import { type Connection, ProtocolError } from "./connection.ts";

/** Calls a function in Firefox's own window, which can do what its buttons do. It gives a primitive value back. */
export async function inBrowserWindow(connection: Connection, declaration: string): Promise<unknown> {
  const scope = { maxDepth: 0, "moz:scope": "chrome" };
  const { contexts } = await connection.send("browsingContext.getTree", scope);
  const answer = await connection.send("script.callFunction", {
    functionDeclaration: declaration,
    target: { context: contexts[0]?.context ?? "" },
    awaitPromise: false,
  });
  if (answer.type !== "success") throw new ProtocolError(answer.exceptionDetails.text);
  return "value" in answer.result ? answer.result.value : undefined;
}

interface StoredCookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  readonly path: string;
  readonly secure: boolean;
}

/** A container's cookies, less those of other top-level sites' partitions. BiDi does not tell a cookie's partition. */
export async function firstPartyCookies(
  connection: Connection,
  userContext: string,
  origin: Origin,
): Promise<StoredCookie[]> {
  const declaration = `() => {
    const id = ChromeUtils.importESModule("chrome://remote/content/shared/UserContextManager.sys.mjs")
      .UserContextManager.getInternalIdById(${JSON.stringify(userContext)});
    const partitions = ["", ${JSON.stringify(`(${origin.scheme},${schemelessSiteOf(origin.host)})`)}];
    return JSON.stringify(Services.cookies.cookies
      .filter(({ originAttributes: { userContextId, partitionKey } }) => userContextId === id && partitions.includes(partitionKey))
      .map(({ name, value, host, path, isSecure }) => ({ name, value, domain: host, path, secure: isSecure })));
  }`;
  return JSON.parse(String(await inBrowserWindow(connection, declaration)));
}
