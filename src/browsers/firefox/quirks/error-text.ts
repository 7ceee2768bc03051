import type { Quirk } from "../../quirk.ts";

/** Exceptions that have the same words wherever they are thrown. */
const BY_NAME = new Map([
  ["AbortError", "The operation was aborted. "],
  ["TimeoutError", "The operation timed out."],
  ["NetworkError", "A network error occurred."],
  ["SecurityError", "The operation is insecure."],
  ["QuotaExceededError", "The quota has been exceeded."],
  ["NS_ERROR_CONTENT_BLOCKED", ""],
  ["InvalidCharacterError", "String contains an invalid character"],
]);

const AT_START = "at line 1 column 1 of the JSON data";

/** The model's words, and Firefox's for the same fault. Each rule works on what the earlier ones have left. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^Failed to execute '(.+?)' on '(.+?)'/, "$2.$1"],
  [/^Failed to construct '(.+?)'/, "$1 constructor"],
  [/^Failed to read the '(.+?)' property from '(.+?)'/, "$2.$1 getter"],
  [/^Failed to set the '(.+?)' property on '(.+?)'/, "$2.$1 setter"],
  [/^Failed to fetch$/, "NetworkError when attempting to fetch resource."],
  [/^Failed to fetch (dynamically imported module)/, "error loading $1"],
  [
    /^Failed to resolve module specifier ['"](.*?)['"](\..*)?$/s,
    "The specifier “$1” was a bare specifier, but was not remapped to anything. Relative module specifiers must start with “./”, “../” or “/”.",
  ],
  [
    /^WebSocket\.send: Still in CONNECTING state\.$/,
    "An attempt was made to use an object that is not, or is no longer, usable",
  ],
  [/(\d+ arguments? required, but only \d+) present\.$/, "At least $1 passed"],
  [/^network error$/, "Error in input stream"],
  [/^Unexpected token '(.)', "\1.* is not valid JSON$/s, `JSON.parse: unexpected character ${AT_START}`],
  [/^Unexpected end of (JSON )?input$/, `JSON.parse: unexpected end of data ${AT_START}`],
  [/Failed to parse URL from (.*)/s, "$1 is not a valid URL."],
  [
    /Request cannot be constructed from a URL that includes credentials: (.*)/s,
    "$1 is an url with embedded credentials.",
  ],
  [/Request with GET\/HEAD method cannot have body\./, "HEAD or GET Request cannot have a body."],
  [/body stream already read$/, "Body has already been consumed."],
  [/(is not a valid selector)\.$/, "$1"],
  [
    /^Failed to (?:register|update) a ServiceWorker for scope \('(.*?)'\) with script \('(.*?)'\).*/s,
    "ServiceWorker script at $2 for scope $1 encountered an error during installation.",
  ],
];

const wording: Quirk = {
  id: "error-messages",
  summary:
    "Exceptions have Firefox's words, as in `NetworkError when attempting to fetch resource.` for a failed `fetch()`.",
  source: "observed",
  algorithms: () => ({
    exceptionMessage: (_ua, name, message) =>
      BY_NAME.get(name) ?? REWORDINGS.reduce((text, [words, own]) => text.replace(words, own), message),
  }),
};

/** V8 writes `name (place)` or a bare place. It qualifies a name, and lists built-in functions, which have no place. */
function asSpiderMonkeyFrame(frame: string): string {
  const [, call = "", place = frame.replace(/^async /, "")] = /^(.*?) \((.*)\)$/s.exec(frame) ?? [];
  const name = call.replace(/^(async |new )|<anonymous>| \[as .*\]$/g, "").replace(/^.*\./, "");
  return /:\d+$/.test(place) ? `${frame.startsWith("async ") ? "async*" : ""}${name}@${place}\n` : "";
}

const stacks: Quirk = {
  id: "stack-format",
  summary:
    "`error.stack` has a line `name@url:line:column` for each frame, and does not start with the message.",
  source: "observed",
  algorithms: () => ({
    serializeErrorStack: (_ua, _heading, frames) => frames.map(asSpiderMonkeyFrame).join(""),
  }),
};

/** The model cannot tell who made an error, so one of these types is taken to be the engine's. */
const BY_ENGINE = /^(Range|Reference|Syntax|Type|URI)Error\b/;

const errorEvents: Quirk = {
  id: "error-event-form",
  summary:
    "An `error` event's message does not start with `Uncaught`. For another origin's script it names the file, and does not hide an `Error` that the script made itself.",
  source: "observed",
  algorithms: () => ({
    describeUncaughtValue(_ua, { text, isError, filename, isMuted }) {
      if (isMuted && (!isError || BY_ENGINE.test(text)))
        return { message: "Script error.", filename, isMuted };
      return { message: isError ? text : `uncaught exception: ${text}`, filename, isMuted: false };
    },
  }),
};

export const errorText = [stacks, errorEvents, wording];
