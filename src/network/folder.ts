import { realpathSync, type Stats, statSync } from "node:fs";
import { extname, isAbsolute, join, relative, sep } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import mime from "mime/lite";
import { BadInput } from "../scenario/bad-input.ts";
import { limits } from "../scenario/limits.ts";
import { readLimited } from "../scenario/load/files.ts";
import type { HeaderMap, RouteResponse } from "../scenario/types.ts";
import { withoutQuery } from "../scenario/url-pattern.ts";
import type { RoutedRequest } from "./route-table.ts";

interface Found {
  path: string;
  stats: Stats;
}

/** `.env` and `.git` are not part of a site, and `..` leads out of it. */
function isServable(name: string): boolean {
  return name === ".well-known" || !/^\.|[/\\\0]/.test(name);
}

/** What the names lead to, once links are followed, unless that is hidden or outside the folder. */
export function findInFolder(folder: string, names: readonly string[]): Found | null {
  if (!names.every(isServable)) return null;
  try {
    const path = realpathSync(join(folder, ...names));
    const inside = relative(realpathSync(folder), path);
    if (isAbsolute(inside) || inside.split(sep)[0] === "..") return null;
    return { path, stats: statSync(path) };
  } catch {
    return null;
  }
}

function plainText(status: number, body: string): RouteResponse {
  return { status, headers: { "Content-Type": "text/plain" }, body };
}

/** The library has no type for an icon, and one for `.cjs` that no browser takes for a script. */
const ownTypes: Readonly<Record<string, string>> = { ".cjs": "text/javascript", ".ico": "image/x-icon" };

/** It names no charset, so a page's own declaration counts, as it does behind most static servers. */
function contentTypeOf(name: string): string {
  const extension = extname(name).toLowerCase();
  return ownTypes[extension] ?? mime.getType(extension) ?? "application/octet-stream";
}

function fileResponse({ path }: Found, name: string): RouteResponse {
  try {
    const base64 = readLimited(path, limits.bodyBytes).toString("base64");
    return { headers: { "Content-Type": contentTypeOf(name) }, body: { base64 } };
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    return plainText(500, `This file cannot be read, or has more than ${limits.bodyBytes} bytes`);
  }
}

function lookUp(folder: string, rest: string, url: string, fallback: string | undefined): RouteResponse {
  const names = rest.split("/").map((name) => percentDecode(name));
  const last = names.pop() ?? "";
  const bare = withoutQuery(url);
  if (last !== "" && findInFolder(folder, [...names, last])?.stats.isDirectory())
    return { status: 301, headers: { Location: `${bare}/${url.slice(bare.length)}` } };
  for (const name of last === "" ? ["index.html"] : [last, `${last}.html`]) {
    const found = findInFolder(folder, [...names, name]);
    if (found?.stats.isFile()) return fileResponse(found, name);
  }
  const page = fallback === undefined ? null : findInFolder(folder, fallback.split("/"));
  return page ? fileResponse(page, page.path) : plainText(404, "Not found");
}

/** A missing script, image or API call stays a 404, where the app's page would hide the fault. */
function asksForPage(request: RoutedRequest): boolean {
  return /^(GET|HEAD)$/.test(request.method) && /\btext\/html\b/i.test(request.header("accept") ?? "");
}

/** The headers of `base` that `own` does not name, and then those of `own`. */
export function overlay(base: HeaderMap = {}, own: HeaderMap = {}): HeaderMap {
  const named = new Set(Object.keys(own).map((name) => name.toLowerCase()));
  return {
    ...Object.fromEntries(Object.entries(base).filter(([name]) => !named.has(name.toLowerCase()))),
    ...own,
  };
}

/**
 * What a `dir` route answers for a URL. The folder stands at the last `/` of the route's `prefix`, and
 * the route's own keys win over the file's.
 */
export function answerFromFolder(
  { dir, fallback, ...own }: RouteResponse,
  prefix: string,
  request: RoutedRequest,
): RouteResponse {
  if (dir === undefined) return own;
  const { url } = request;
  const pathStart = url.indexOf("/", url.indexOf("//") + 2);
  const root = Math.max(pathStart, withoutQuery(prefix).lastIndexOf("/"));
  const page = typeof fallback === "string" && asksForPage(request) ? fallback : undefined;
  const file = lookUp(dir, withoutQuery(url).slice(root + 1), url, page);
  return { ...file, ...own, headers: overlay(file.headers, own.headers) };
}
