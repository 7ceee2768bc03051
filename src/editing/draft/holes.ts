import { hashText } from "../../infra/hash.ts";
import type { Lines, ProsePlace } from "./results.ts";
import { HOLE_END, HOLE_START, hanging, parseCode, rangeOf } from "./syntax.ts";

const WIDTH = 100;
const todo = /^ *\/\/ TODO\b/m;
const holeBlock =
  /^([ \t]*)\/\/ hole (\w+-\w+)-(\w+):.*\n(?:(?:[ \t]*\/\/ [^>].*\n)?((?:[ \t]*\/\/ >.*\n)+))?([\s\S]*?)^[ \t]*\/\/ end of hole.*/gm;
const earlierBlock =
  /^[ \t]*\/\/ earlier code (\w+-\w+), which you wrote for: (.*)\n((?:[ \t]*\/\/ \|.*\n?)*)/gm;

export interface HoleRequest {
  /** The key of its passage. */
  readonly key: string;
  readonly place: ProsePlace;
  /** The prose that it stands for. The hole is the same one for as long as this is, step numbers aside. */
  readonly prose: readonly string[];
  readonly reason: string;
  /** What runs while it is open. */
  readonly code?: string | undefined;
  /** What the editor should write there. */
  readonly wanted: string;
  /** It tells apart the holes of a passage that have the same prose. */
  readonly occurrence?: number;
  /** The mark of the steps that it stands for. */
  readonly mark?: string;
}

export interface PlacedHole extends HoleRequest {
  readonly id: string;
  readonly lines: Lines;
  readonly isFilled: boolean;
  readonly hasEarlierCode: boolean;
}

/** What the editor has written in a hole. */
interface Fill {
  readonly prose: string;
  /** With the indentation that it had. */
  readonly code: string;
  readonly indent: string;
}

const lineAt = (text: string, offset = text.length): number => text.slice(0, offset).split("\n").length;

export const digest = (text: string): string => hashText(0, text).toString(36).padStart(4, "0").slice(-4);

/** Code without what a formatter may change. */
export const essenceOf = (code: string): string => code.replace(/(?<!:)\/\/.*|[\s,;()"']/g, "");

export function wrapped(lead: string, text: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - lead.length}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line) => lead + line);
}

/** The share of their words that two texts have in common. */
function likeness(a: string, b: string): number {
  const [left, right] = [new Set(a.match(/[\w-]+/g)), new Set(b.match(/[\w-]+/g))];
  const shared = [...left].filter((word) => right.has(word)).length;
  return shared / Math.max(1, left.size + right.size - shared);
}

/** The statements of some code that declare variables, if it can be read. */
function declarationsIn(code: string): string[] {
  try {
    const text = `function* fill() {\n${code}\n}`;
    const [fill] = parseCode(text).statements;
    const body = fill?.type === "FunctionDeclaration" ? fill.body.body : [];
    return body
      .filter(({ type }) => type === "VariableDeclaration")
      .map((one) => text.slice(rangeOf(one).start, rangeOf(one).end).replace(/\b(yield\*?|await) /g, ""));
  } catch {
    return [];
  }
}

/** A file without what its holes hold. */
export const withoutHoles = (text: string): string => text.replace(holeBlock, "").replace(earlierBlock, "");

/** The holes of a draft, and what the editor wrote in those of the draft before it. */
export class HoleBook {
  readonly #fills = new Map<string, Fill>();
  /** The fills that were set aside before this draft. */
  readonly #setAside = new Set<string>();
  readonly #requests = new Map<string, HoleRequest>();

  constructor(previous: string) {
    const rest = previous.replace(holeBlock, (whole, indent, id, drafted, prose = "", body) => {
      if (todo.test(body) && digest(essenceOf(body)) === drafted) return whole;
      this.#fills.set(id, { prose: prose.replace(/\s*\/\/ > ?/g, " ").trim(), code: body, indent });
      return "";
    });
    for (const [, id = "", prose = "", lines = ""] of rest.matchAll(earlierBlock)) {
      if (this.#fills.has(id)) continue;
      this.#fills.set(id, {
        prose,
        code: `${lines.replace(/^[ \t]*\/\/ \| ?/gm, "").trimEnd()}\n`,
        indent: "",
      });
      this.#setAside.add(id);
    }
  }

  idOf({ key, prose, occurrence = 0 }: Pick<HoleRequest, "key" | "prose" | "occurrence">): string {
    const words = prose.map((line) => line.replace(/^[\d.]+ /, ""));
    return `${digest(key)}-${digest([occurrence, ...words].join())}`;
  }

  /** Whether some drafted code has a hole that the editor has not filled. */
  isOpenIn(code: string): boolean {
    return [...code.matchAll(holeBlock)].some(([, , id = ""]) => !this.#fills.has(id));
  }

  /** All that the editor has written. */
  get code(): string {
    return [...this.#fills.values()].map(({ code }) => code).join("\n");
  }

  fillOf(id: string): string | undefined {
    return this.#fills.get(id)?.code;
  }

  /** A hole as lines of code. Of any fill it has only the declarations, which later steps may use: `fill` brings the rest. */
  write(request: HoleRequest): string {
    const { place, prose, reason, code = "", wanted, mark } = request;
    const id = this.idOf(request);
    const declared = declarationsIn(this.fillOf(id) ?? "");
    this.#requests.set(id, request);
    return [
      `${HOLE_START}${id}-${digest(essenceOf(code))}: ${place.step && `step ${place.step} of `}${place.passage}`,
      ...(mark ? [mark] : []),
      ...prose.flatMap((line) => wrapped("// > ", line || "…")),
      ...wrapped("// ", `TODO: ${wanted} It is a hole because ${reason}.`),
      ...(declared.length > 0 ? declared : code ? [code] : []),
      HOLE_END,
    ].join("\n");
  }

  /** Puts the editor's code back. What no longer has its hole stays in sight, beside the likeliest one or at the end. */
  fill(text: string): { text: string; notes: string[]; lineOf: (drafted: number) => number } {
    const present = [...text.matchAll(holeBlock)].map(([, , id = ""]) => id);
    const open = present.filter((id) => !this.#fills.has(id));
    const strays = [...this.#fills].filter(([id, { code }]) => !present.includes(id) && code.trim() !== "");
    const homes = strays.map(([id, { prose }]) => {
      const score = (other: string) => likeness(prose, this.#requests.get(other)?.prose.join(" ") ?? "");
      const alike = open.filter((other) => other.slice(0, 4) === id.slice(0, 4) && score(other) >= 0.4);
      return alike.sort((a, b) => score(b) - score(a))[0];
    });
    const earlierAt = (home: string | undefined) =>
      strays
        .filter((_, index) => homes[index] === home)
        .flatMap(([id, { prose, code, indent }]) => [
          `// earlier code ${id}, which you wrote for: ${prose}`,
          ...code
            .trimEnd()
            .split("\n")
            .map((line) => `// | ${line.replace(indent, "")}`.trimEnd()),
        ]);
    const growth: [line: number, by: number][] = [];
    const filled = text.replace(
      holeBlock,
      (whole: string, indent: string, id: string, _drafted, _prose, body: string, offset: number) => {
        const head = whole.slice(0, whole.lastIndexOf(`${body}${indent}${HOLE_END}`));
        const fill = this.#fills.get(id);
        const kept = fill?.code.replace(new RegExp(`^${fill.indent}(?=.)`, "gm"), indent);
        const earlier = earlierAt(id).map((line) => `${indent}${line}\n`);
        const now = kept ?? earlier.join("") + body;
        growth.push([lineAt(text, offset), lineAt(now) - lineAt(body)]);
        return head + now + whole.slice(head.length + body.length);
      },
    );
    const notes = strays.flatMap(([id, { prose }], index) => {
      if (this.#setAside.has(id)) return [];
      const where = homes[index]
        ? "has changed, so its hole is open again, with your code in it"
        : "has gone, or is no longer a hole, so your code is at the end of the file";
      return `The text "${prose}" ${where} as a comment.`;
    });
    const rest = earlierAt(undefined);
    const lineOf = (drafted: number) =>
      growth.reduce((line, [at, by]) => (at < drafted ? line + by : line), drafted);
    return { text: rest.length > 0 ? `${filled}\n${rest.join("\n")}\n` : filled, notes, lineOf };
  }

  /** The holes that a finished file has. */
  placedIn(text: string): PlacedHole[] {
    return [...text.matchAll(holeBlock)].flatMap(({ 0: whole, 2: id = "", index }) => {
      const request = this.#requests.get(id);
      const lines = { first: lineAt(text, index), last: lineAt(text, index + whole.length) };
      const isFilled = this.#fills.has(id);
      return request
        ? { ...request, id, lines, isFilled, hasEarlierCode: !isFilled && whole.includes("// earlier code ") }
        : [];
    });
  }
}

/** A hole where an expression must stand. */
export function asOperand(hole: string, indent: string): string {
  return `${hanging(`\n${hole}`, `${indent}  `)}\n${indent}`;
}
