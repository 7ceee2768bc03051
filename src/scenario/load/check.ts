import * as z from "zod/mini";
import { BadInput, quote } from "../bad-input.ts";
import type { Schema } from "../format/values.ts";
import { closest, suggest } from "../suggest.ts";
import { isPlainMap, isRecord, type Path, type Tree } from "./tree.ts";

type Issue = z.core.$ZodIssue;

interface Fault {
  message: string;
  path: Path;
  part?: "key";
}

const kinds: Record<string, string> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a map",
  record: "a map",
  null: "nothing",
};

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "string") return quote(value);
  if (isRecord(value) && !isPlainMap(value)) return `an instance of ${(value as object).constructor?.name}`;
  return Array.isArray(value)
    ? "a list"
    : isRecord(value)
      ? "a map"
      : (JSON.stringify(value) ?? typeof value);
}

/** The kinds of value that an issue wanted, if the kind was all that was wrong. */
function wantedKinds(issue: Issue): string[] | undefined {
  if (issue.path.length > 0) return undefined;
  if (issue.code === "invalid_type") return [kinds[issue.expected] ?? issue.expected];
  if (issue.code === "invalid_value" && !issue.values.some((value) => typeof value === typeof issue.input))
    return [];
  if (issue.code !== "invalid_union") return undefined;
  const wanted = issue.errors.map(([first]) => first && wantedKinds(first));
  return wanted.includes(undefined) ? undefined : (wanted.flat() as string[]);
}

function wrongKind(wanted: string[], input: unknown, path: Path): Fault {
  const key = path.at(-1);
  if (input === undefined) return { message: `${quote(String(key))} is missing`, path };
  const choices = [...new Set(wanted)].filter((kind) => kind !== "nothing");
  const shown = choices.includes("text") ? choices.filter((kind) => kind !== "true or false") : choices;
  const found = typeof input === "number" ? input : describeValue(input);
  return { message: `expected ${shown.join(" or ")}, but found ${found}`, path };
}

/** A misspelt key explains the missing one, so it goes first. */
function firstFault(issues: Issue[], path: Path): Fault {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? (issues[0] as Issue);
  return explain(issue, [...path, ...issue.path]);
}

function explain(issue: Issue, path: Path): Fault {
  switch (issue.code) {
    case "invalid_type":
      return wrongKind([kinds[issue.expected] ?? issue.expected], issue.input, path);
    case "unrecognized_keys":
      return { message: issue.message, path: [...path, issue.keys[0] as string], part: "key" };
    case "invalid_key":
      return { ...firstFault(issue.issues, path), part: "key" };
    case "invalid_value": {
      if (issue.input === undefined) return wrongKind([], undefined, path);
      const hint = suggest(typeof issue.input === "string" ? issue.input : "", issue.values.map(String));
      return {
        message: `${describeValue(issue.input)} is not a value of ${quote(String(path.at(-1)))}${hint}`,
        path,
      };
    }
    case "invalid_union": {
      const near = issue.errors
        .filter(([first]) => first && !wantedKinds(first))
        .sort((a, b) => a.length - b.length);
      return near[0]
        ? firstFault(near[0], path)
        : wrongKind(wantedKinds({ ...issue, path: [] }) ?? [], issue.input, path);
    }
    default:
      return { message: issue.message, path };
  }
}

function unknownKeyMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys") return undefined;
  const key = issue.keys[0] as string;
  const known = Object.keys((issue.inst as z.ZodMiniObject).shape).filter((name) => name !== "$schema");
  const asText = known.includes("json") && !closest(key, known) ? ". For JSON, write { json: … }" : "";
  return `unknown key ${quote(key)}${suggest(key, known)}${asText}`;
}

export function refuse(tree: Tree, message: string, path: Path, part?: "key"): never {
  const place = tree.locate(path, part);
  if (!place) throw new BadInput(path.length > 0 ? `${path.map(String).join(".")}: ${message}` : message);
  const lostToComment = message.endsWith("found nothing") && /:\s+#\S/.test(place.text);
  throw new BadInput(
    lostToComment ? `${message}; a # starts a comment, so put the value in quotes` : message,
    place,
  );
}

/** The value as the schema reads it, or a `BadInput` that points into the file. */
export function check<T>(schema: Schema<T>, value: unknown, tree: Tree, path: Path): T {
  const result = z.safeParse(schema, value, { reportInput: true, error: unknownKeyMessage, jitless: true });
  if (result.success) return result.data;
  const fault = firstFault(result.error.issues, path);
  return refuse(tree, fault.message, fault.path, fault.part);
}
