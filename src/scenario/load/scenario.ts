import * as z from "zod/mini";
import { type DeclaredWorker, scriptOf } from "../../service-workers/declared-script.ts";
import { quote } from "../bad-input.ts";
import { FORMAT, headFields, response as responseSchema } from "../format/file.ts";
import { verbForms } from "../format/steps.ts";
import { options } from "../format/values.ts";
import { isHandler } from "../handlers.ts";
import type { Body, HeaderMap, Route, RouteResponse, Scenario, StartingState } from "../types.ts";
import { parseUrlPattern, patternText } from "../url-pattern.ts";
import { check, describeValue, refuse } from "./check.ts";
import { BodyFiles, checkFallback, checkFolder } from "./files.ts";
import { readSteps } from "./steps.ts";
import { type Budget, isRecord, type Path, type Tree } from "./tree.ts";

const fileSchema = options({ ...headFields, steps: z.array(z.unknown()) });

/** The top-level keys that mean something. An `x-` key is a place for anchors, and an empty section is none. */
function topLevel(tree: Tree): Record<string, unknown> {
  const { value } = tree;
  if (!isRecord(value))
    refuse(tree, `a scenario is a map with "steps", but this is ${describeValue(value)}`, []);
  if (Number(value.format) > FORMAT) {
    const message = `this file is in format ${Number(value.format)}, and this version of uasim reads format ${FORMAT}; upgrade uasim`;
    refuse(tree, message, ["format"]);
  }
  const isEmptySection = (key: string) => value[key] === null && key in headFields;
  return Object.fromEntries(
    Object.entries(value).filter(([key]) => !key.startsWith("x-") && !isEmptySection(key)),
  );
}

function refuseTwinRoutes(routes: Route[], keys: string[], tree: Tree): void {
  const seen = new Map<string, string>();
  for (const [index, { method, url }] of routes.entries()) {
    const key = keys[index] as string;
    const pattern = parseUrlPattern(url);
    const meaning = `${method?.toUpperCase()} ${pattern && patternText(pattern)}`;
    const twin = seen.get(meaning);
    if (twin !== undefined) refuse(tree, `this route is the same as ${quote(twin)}`, ["routes", key], "key");
    seen.set(meaning, key);
  }
}

function readFolder(response: RouteResponse, url: string, files: BodyFiles, tree: Tree, path: Path): void {
  const { fallback } = response;
  const fallbackPath = [...path.slice(0, -1), "fallback"];
  if (response.dir === undefined) {
    if (fallback) refuse(tree, 'a "fallback" is a file of a folder, so it needs "dir"', fallbackPath, "key");
    return;
  }
  if (response.body !== undefined) refuse(tree, 'a response has "body" or "dir", but not both', path, "key");
  const pattern = parseUrlPattern(url);
  if (pattern?.rest && !/\/\/.*\//.test(pattern.url))
    refuse(tree, "a folder stands at one place, so its route names the origin in full", path, "key");
  if (!pattern?.prefix)
    refuse(
      tree,
      `a folder answers many URLs, so its route ends in *, as ${quote(url.replace(/\/?$/, "/*"))} does`,
      path,
      "key",
    );
  response.dir = checkFolder(files.locate(response.dir), tree.locate(path));
  if (fallback) response.fallback = checkFallback(response.dir, fallback, tree.locate(fallbackPath));
}

/** Such as a promise or a `Response`, which the schema would take for a map. */
function refuseInstances(routes: unknown, tree: Tree): void {
  for (const [key, responses] of Object.entries(isRecord(routes) ? routes : {})) {
    const odd = [responses]
      .flat()
      .find((one) => isRecord(one) && !isHandler(one) && Symbol.toStringTag in one);
    const hint =
      "a route takes a map, a function or an app, so await a promise, and write () => new Response(…)";
    if (odd) refuse(tree, `this is ${describeValue(odd)}; ${hint}`, ["routes", key]);
  }
}

/** Nobody means an app to answer only for the path `/`. */
function standsForOrigin({ url, responses }: Route): boolean {
  return /^https?:\/\/[^/?#]*[^/?#*]$/i.test(url) && responses.some(({ handler }) => handler);
}

function jsonText(json: unknown, tree: Tree, path: Path): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(json);
  } catch (error) {
    refuse(tree, `this cannot be written as JSON: ${(error as Error).message.split("\n")[0]}`, path);
  }
  return text ?? refuse(tree, `expected a JSON value, but found ${describeValue(json)}`, path);
}

/** Puts text or bytes in place of the other forms of a body. JSON and a worker bring their types, if the holder takes headers. */
function completeBody(holder: object, path: Path, tree: Tree, files: BodyFiles, takesHeaders = true): void {
  const { body, headers } = holder as {
    body?: Body | { file: string } | { json: unknown } | { serviceWorker: DeclaredWorker };
    headers?: HeaderMap;
  };
  if (typeof body !== "object") return;
  if ("file" in body)
    Object.assign(holder, { body: files.read(body.file, tree.locate([...path, "body", "file"])) });
  if (!("json" in body || "serviceWorker" in body)) return;
  const [text, type] =
    "json" in body
      ? [jsonText(body.json, tree, [...path, "body", "json"]), "application/json"]
      : [scriptOf(body.serviceWorker), "text/javascript"];
  Object.assign(holder, { body: text });
  if (takesHeaders && !Object.keys(headers ?? {}).some((name) => /^content-type$/i.test(name)))
    Object.assign(holder, { headers: { "Content-Type": type, ...headers } });
}

function completeResponse(response: RouteResponse, path: Path, tree: Tree, files: BodyFiles): void {
  const { handler, body, dir, longPoll } = response;
  if (handler && (body ?? dir) !== undefined)
    refuse(tree, 'a "handler" gives the body, so it goes with neither "body" nor "dir"', path);
  if (longPoll && !handler)
    refuse(
      tree,
      '"longPoll" is for a "handler"; "hold" keeps a written response waiting',
      [...path, "longPoll"],
      "key",
    );
  completeBody(response, path, tree, files);
  for (const kind of ["stream", "socket"] as const)
    for (const [place, push] of response[kind]?.entries() ?? [])
      completeBody(push, [...path, kind, place], tree, files, false);
}

function completeState({ cache = [], storage = [] }: StartingState, tree: Tree, files: BodyFiles): void {
  for (const [index, entry] of cache.entries()) completeBody(entry, ["state", "cache", index], tree, files);
  for (const [index, { caches = {} }] of storage.entries())
    for (const [name, entries] of Object.entries(caches))
      for (const [url, entry] of Object.entries(entries))
        completeBody(entry, ["state", "storage", index, "caches", name, url], tree, files);
}

/** Checks the response that a route's function has given as a map. */
export function readAnswer(value: Record<string, unknown>): RouteResponse {
  const tree: Tree = { value, locate: () => undefined };
  const early = ["handler", "longPoll", "when", "dir", "fallback", "uploadDelay"].find((key) => key in value);
  if (early) refuse(tree, "this key belongs to the route, and a function cannot return it", [early]);
  const answer = check(responseSchema, value, tree, []);
  completeResponse(answer, [], tree, new BodyFiles("."));
  return answer;
}

/** Checks one document of a file, and gives it the form of a `Scenario`. */
export function readScenario(
  tree: Tree,
  files: BodyFiles,
  budget: Budget,
): { scenario: Scenario; paths: Path[] } {
  const raw = topLevel(tree);
  refuseInstances(raw.routes, tree);
  const { $schema: _schema, format: _format, steps: list, ...head } = check(fileSchema, raw, tree, []);
  if (!list) refuse(tree, 'a scenario needs "steps"', []);
  const routeKeys = Object.keys(raw.routes ?? {});
  for (const route of head.routes ?? []) if (standsForOrigin(route)) route.url += "/*";
  refuseTwinRoutes(head.routes ?? [], routeKeys, tree);
  const { steps, paths } = readSteps(list, tree, budget);

  for (const [index, step] of steps.entries())
    completeBody(step, paths[index] ?? [], tree, files, "headers" in verbForms[step.verb].fields);
  completeState(head.state ?? {}, tree, files);
  for (const [index, { url, responses }] of head.routes?.entries() ?? []) {
    const key = routeKeys[index] as string;
    const isList = Array.isArray((raw.routes as Record<string, unknown>)[key]);
    for (const [turn, response] of responses.entries()) {
      const path = ["routes", key, ...(isList ? [turn] : [])];
      completeResponse(response, path, tree, files);
      readFolder(response, url, files, tree, [...path, "dir"]);
    }
  }
  return { scenario: { ...head, steps }, paths };
}
