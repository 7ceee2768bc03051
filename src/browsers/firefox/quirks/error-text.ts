import type { Quirk } from "../../quirk.ts";

/** Exceptions that have the same words wherever they are thrown. */
const BY_NAME = new Map([
  ["AbortError", "The operation was aborted. "],
  ["TimeoutError", "The operation timed out."],
  ["NetworkError", "A network error occurred."],
  ["SecurityError", "The operation is insecure."],
  ["QuotaExceededError", "The quota has been exceeded."],
  ["InvalidCharacterError", "String contains an invalid character"],
]);

/** The model's words, and Firefox's for the same fault. Each rule works on what the earlier ones have left. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^Failed to execute '(.+?)' on '(.+?)'/, "$2.$1"],
  [/^Failed to construct '(.+?)'/, "$1 constructor"],
  [/^Failed to read the '(.+?)' property from '(.+?)'/, "$2.$1 getter"],
  [/^Failed to set the '(.+?)' property on '(.+?)'/, "$2.$1 setter"],
  [/^Failed to fetch$/, "NetworkError when attempting to fetch resource."],
  [/^Failed to fetch (dynamically imported module)/, "error loading $1"],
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

export const errorText = [wording];
