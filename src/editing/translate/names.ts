import type { ModelIndex } from "./model-index.ts";

/** Our spelling of a spec's name: `makeCORSPreflight` is `makeCorsPreflight`, and "URL list" is `urlList`. */
export function camelCase(text: string): string {
  const words =
    text.replace(/['’]/g, "").match(/[A-Z]{2,}s(?![a-z])|[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+|[A-Z]|\d+/g) ?? [];
  const name = words
    .map(
      (word, at) =>
        (at === 0 ? "" : word.charAt(0).toUpperCase()) + word.slice(at === 0 ? 0 : 1).toLowerCase(),
    )
    .join("");
  return /^\d/.test(name) ? `the${name}` : name;
}

export const fieldName = (text: string): string => camelCase(text.replace(/ flag$/i, ""));

export const isSameName = (ours: string, spec: string): boolean =>
  ours.replace(/^_/, "").toLowerCase() === camelCase(spec).toLowerCase();

/** The names in some code, without its strings, its comments, and the names of properties. */
export function freeNames(code: string): Set<string> {
  const bare = code.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\/|(?<=[{,] )\w+:/g, "");
  return new Set(bare.match(/(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*(?![\w$])/g));
}

export const isReservedWord = (name: string): boolean =>
  /^(ua|arguments|await|break|case|catch|class|const|continue|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with|yield)$/.test(
    name,
  );

/** What some code needs from `uasim/model`. */
export function importsOf(
  { exports }: ModelIndex,
  code: string,
  locals: readonly { name: string }[] = [],
): string[] {
  const names = [...freeNames(code)].filter(
    (name) => Object.hasOwn(exports, name) && !locals.some((local) => local.name === name),
  );
  return names.sort().map((name) => exports[name] as string);
}
