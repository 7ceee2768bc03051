import { type DefaultTreeAdapterTypes as Html, parse } from "parse5";
import { BadInput, quote } from "../scenario/bad-input.ts";
import type { WptServer } from "./server.ts";

/** One URL to load. A file gives one for each of its globals and variants. https://web-platform-tests.org/writing-tests/testharness.html */
export interface WptTest {
  /** The path and variant, from the root and with no leading slash. */
  readonly id: string;
  readonly file: string;
  readonly global: string;
  /** It was asked for by its id, so its file may have others. */
  readonly isPicked?: boolean;
  readonly isSecure: boolean;
  /** Why it cannot run in the simulated browser, or null. */
  readonly obstacle: string | null;
}

type Files = Pick<WptServer, "read">;

const HELPER_FOLDERS = new Set(["resources", "support", "tools"]);
const SCRIPT_TEST = /\.(any|window|worker)\.js$/;
const MARKUP = /\.(html?|xhtml|xht|svg)$/;

const globalGroups: Record<string, string[]> = {
  default: ["window", "dedicatedworker"],
  worker: ["dedicatedworker", "sharedworker", "serviceworker"],
  "worker-module": ["dedicatedworker-module"],
  jsshell: [],
};

function elementsOf(node: Html.Node): Html.Element[] {
  const below = "childNodes" in node ? node.childNodes.flatMap(elementsOf) : [];
  return "tagName" in node ? [node, ...below] : below;
}

/** The values of one attribute on the elements with a tag and, perhaps, another attribute's value. */
function valuesOf(elements: Html.Element[], tag: string, wanted: string, where?: [string, RegExp]): string[] {
  return elements.flatMap(({ tagName, attrs }) => {
    const value = (key: string) => attrs.find(({ name }) => name === key)?.value;
    const fits = tagName.replace(/^\w+:/, "") === tag && (!where || where[1].test(value(where[0]) ?? ""));
    return fits ? (value(wanted) ?? []) : [];
  });
}

/** Flags stand between the dots of a file's name. */
export function hasFlag(file: string, flag: string): boolean {
  return file
    .slice(file.lastIndexOf("/") + 1)
    .split(".")
    .slice(1, -1)
    .includes(flag);
}

function obstacleOf(file: string, global: string): string | null {
  if (hasFlag(file, "h2")) return "needs HTTP/2";
  if (global.startsWith("shadowrealm")) return "runs in a ShadowRealm";
  return /-manual\.[^/]*$/.test(file) ? "is a manual test" : null;
}

function testsAt(file: string, page: string, global: string, variants: string[]): WptTest[] {
  return (variants.length > 0 ? variants : [""]).map((variant) => ({
    id: page + variant,
    file,
    global,
    isSecure: hasFlag(file, "https") || hasFlag(file, "serviceworker") || global.includes("serviceworker"),
    obstacle: obstacleOf(file, global),
  }));
}

function testsOfScript(file: string, source: string): WptTest[] {
  const head = /^(?:\s*\/\/.*\n?)*/.exec(source)?.[0] ?? "";
  const meta = (key: string) =>
    [...head.matchAll(new RegExp(`META:\\s*${key}=(.*)`, "g"))].map((match) => match[1]?.trim() ?? "");
  const [stem, variants] = [file.slice(0, -".js".length), meta("variant")];
  if (!stem.endsWith(".any"))
    return testsAt(file, `${stem}.html`, stem.endsWith(".worker") ? "dedicatedworker" : "window", variants);
  const named = (meta("global")[0] ?? "default").split(",").map((name) => name.trim());
  return [...new Set(named.flatMap((name) => globalGroups[name] ?? name))].flatMap((global) => {
    const infix = global === "window" ? "" : `.${global.replace("dedicated", "")}`;
    return testsAt(file, `${stem}${infix}.html`, global, variants);
  });
}

/** Markup with no harness is a helper page, unless it is a test of another type. */
function testsOfMarkup(file: string, source: string): WptTest[] {
  const elements = elementsOf(parse(source));
  if (valuesOf(elements, "script", "src").some((src) => src.endsWith("/resources/testharness.js")))
    return testsAt(file, file, "window", valuesOf(elements, "meta", "content", ["name", /^variant$/]));
  const isOtherTest =
    /(^|\/)crashtests\/|-(crash|manual)\.[^/]*$/.test(file) ||
    valuesOf(elements, "link", "href", ["rel", /^(mis)?match$/]).length > 0;
  return isOtherTest
    ? [{ id: file, file, global: "window", isSecure: false, obstacle: "does not use testharness.js" }]
    : [];
}

async function testsOfFile(server: Files, file: string): Promise<WptTest[]> {
  const { text } = await server.read(file);
  return SCRIPT_TEST.test(file) ? testsOfScript(file, text) : testsOfMarkup(file, text);
}

async function filesUnder(server: Files, folder: string): Promise<string[]> {
  const elements = elementsOf(parse((await server.read(folder)).text));
  const files: string[] = [];
  for (const href of valuesOf(elements, "a", "href").sort()) {
    const name = decodeURIComponent(href);
    if (/^[./]/.test(name) || HELPER_FOLDERS.has(name.slice(0, -1))) continue;
    if (name.endsWith("/")) files.push(...(await filesUnder(server, folder + name)));
    else if (SCRIPT_TEST.test(name) || MARKUP.test(name)) files.push(folder + name);
  }
  return files;
}

/** The tests of one file, or the one test with that id. */
async function testsNamed(server: Files, path: string): Promise<WptTest[]> {
  const page = path.replace(/[?#].*/s, "");
  const file = page.replace(/\.(any)(\.[\w-]+)?\.html$|\.(window|worker)\.html$/, ".$1$3.js");
  if (!(SCRIPT_TEST.test(file) || MARKUP.test(file)) || (await server.read(file)).kind !== "file") return [];
  const tests = await testsOfFile(server, file);
  const picked = tests.filter(({ id }) => path === file || id === path || id.replace(/[?#].*/s, "") === path);
  return picked.map((test) => ({ ...test, isPicked: picked.length < tests.length }));
}

/** The tests at a path of the server: a folder, of whose files every `stride`-th is taken, a file, or a test's id. */
export async function findTests(server: Files, path: string, stride = 1): Promise<WptTest[]> {
  const inside = path.replace(/^\.?\/+|\/+$/g, "");
  const folder = inside && `${inside}/`;
  const isFolder = !/\.(js|html?)([?#]|$)/.test(inside) && (await server.read(folder)).kind === "folder";
  const tests = isFolder ? [] : await testsNamed(server, inside);
  for (const [index, file] of (isFolder ? await filesUnder(server, folder) : []).entries())
    if (index % stride === 0) tests.push(...(await testsOfFile(server, file)));
  if (tests.length === 0)
    throw new BadInput(`the server has no test at ${quote(path)}; give a path from the root of its checkout`);
  return tests;
}
