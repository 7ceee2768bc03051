import * as z from "zod/mini";
import { quote } from "../bad-input.ts";
import { FORMAT, headFields } from "../format/file.ts";
import { options } from "../format/values.ts";
import type { Body, Route, RouteResponse, Scenario } from "../types.ts";
import { parseUrlPattern, patternText } from "../url-pattern.ts";
import { check, describeValue, refuse } from "./check.ts";
import { type BodyFiles, checkFallback, checkFolder } from "./files.ts";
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

/** Checks one document of a file, and gives it the form of a `Scenario`. */
export function readScenario(
  tree: Tree,
  files: BodyFiles,
  budget: Budget,
): { scenario: Scenario; paths: Path[] } {
  const raw = topLevel(tree);
  const { $schema: _schema, format: _format, steps: list, ...head } = check(fileSchema, raw, tree, []);
  if (!list) refuse(tree, 'a scenario needs "steps"', []);
  const routeKeys = Object.keys(raw.routes ?? {});
  refuseTwinRoutes(head.routes ?? [], routeKeys, tree);
  const { steps, paths } = readSteps(list, tree, budget);

  const readBody = (holder: object, path: Path) => {
    const { body } = holder as { body?: Body | { file: string } };
    if (typeof body !== "object" || !("file" in body)) return;
    Object.assign(holder, { body: files.read(body.file, tree.locate([...path, "body", "file"])) });
  };
  for (const [index, step] of steps.entries()) readBody(step, paths[index] ?? []);
  for (const [index, entry] of head.state?.cache?.entries() ?? []) readBody(entry, ["state", "cache", index]);
  for (const [index, { url, responses }] of head.routes?.entries() ?? []) {
    const key = routeKeys[index] as string;
    const isList = Array.isArray((raw.routes as Record<string, unknown>)[key]);
    for (const [turn, response] of responses.entries()) {
      const path = ["routes", key, ...(isList ? [turn] : [])];
      readBody(response, path);
      readFolder(response, url, files, tree, [...path, "dir"]);
    }
  }
  return { scenario: { ...head, steps }, paths };
}
