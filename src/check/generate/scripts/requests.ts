import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import { requestOptions, spoil } from "../request-options.ts";
import { literal, type Script } from "./script.ts";

const OUTCOME =
  ".then(async (r) => [r.status, r.type, [...r.headers], await r.text()]).catch((e) => e?.name ?? e)";

const bodies = [
  'new Blob(["ab"]).stream()',
  'new Blob(["ab"])',
  'new Blob(["ab"], { type: "text/x" })',
  'new URLSearchParams("a=1")',
  "new FormData()",
  "new Uint8Array(2)",
  "new ReadableStream({ pull: (c) => c.error() })",
];

const ranges = [
  "bytes=1-2",
  "bytes=1-",
  "bytes=-1",
  "bytes = 1 - 2",
  "bytes=9-",
  "bytes=-9",
  "bytes=0-9",
  "x",
];

function urlFor({ web }: Draw, { origin }: Document): string {
  return literal(web.url(origin.serialized));
}

/** A `RequestInit` with no body, and with `more` as its last members. */
function initFor(draw: Draw, { origin }: Document, ...more: string[]): string {
  const { body: _body, ...options } = spoil(requestOptions(draw, origin.serialized), draw);
  const members = Object.entries(options).map(([key, value]) => `${key}: ${literal(value)}`);
  return `{ ${[...members, ...more].join(", ")} }`;
}

const sendBody: Script = (draw, document) => {
  const [url, body] = [urlFor(draw, document), draw.random.lean(bodies)];
  const init = initFor(draw, document, 'method: "POST"', `body: ${body}`, 'duplex: "half"');
  return draw.random.lean([
    `fetch(${url}, ${init})${OUTCOME}`,
    `navigator.sendBeacon(${url}, ${body})`,
    `fetchLater(${url}, { ...${init}, activateAfter: 0 }).activated`,
  ]);
};

const copyRequest: Script = (draw, document) => {
  const copy = `new Request(new Request(${urlFor(draw, document)}, ${initFor(draw, document)}), ${initFor(draw, document)})`;
  const attributes =
    "[r.method, r.mode, r.credentials, r.cache, r.redirect, r.referrer, r.referrerPolicy, r.integrity, [...r.headers]]";
  return draw.random.chance(0.5) ? `fetch(${copy})${OUTCOME}` : `((r) => ${attributes})(${copy})`;
};

const editHeaders: Script = ({ random }) => {
  const owner = random.pick([
    'new Request("https://a.example/", { mode: "no-cors" })',
    'new Request("https://a.example/")',
    "new Response()",
    "Response.error()",
  ]);
  const name = () => literal(random.lean(["Accept", "Content-Type", "X-A", "Set-Cookie", "Range", "Cookie"]));
  const value = () => literal(random.pick(["text/plain", " a ", "x".repeat(100), "bytes=0-", 'a"b']));
  const edit = () =>
    random.lean([
      `h.append(${name()}, ${value()});`,
      `h.set(${name()}, ${value()});`,
      `h.delete(${name()});`,
    ]);
  return `{ const h = ${owner}.headers; ${random.several(1, 4, edit).join(" ")} [...h] }`;
};

const abort: Script = (draw, document) => {
  const { random } = draw;
  const stop = `c.abort(${random.pick(['"why"', "new RangeError()", "null", ""])})`;
  const start = `fetch(${urlFor(draw, document)}, { signal: c.signal })`;
  const course = random.pick([
    `const p = ${start}; ${stop}; p`,
    `${stop}; ${start}`,
    `${start}.then((r) => (${stop}, r))`,
  ]);
  return `{ const c = new AbortController(); ${course}${OUTCOME} }`;
};

/** Makes a `blob:` URL, or uses one that any document has made. */
const useBlob: Script = ({ random }, _document, { ua }) => {
  const made = random.chance(0.6) ? random.any([...ua.blobUrls.keys()]) : undefined;
  const url = made ? literal(made) : 'URL.createObjectURL(new Blob(["abcd"], { type: "text/x" }))';
  if (made && random.chance(0.15)) return `URL.revokeObjectURL(${url})`;
  const init = random.lean([{ headers: { Range: random.pick(ranges) } }, {}, { method: "POST" }]);
  return `fetch(${url}, ${literal(init)})${OUTCOME}`;
};

/** A listener on the upload is the one way to ask for a preflight of a simple request. */
const sendXhr: Script = (draw, document) => {
  const { random } = draw;
  const setting = random.pick(["x.upload.onprogress = () => {};", "x.withCredentials = true;"]);
  const open = `x.open(${literal(random.pick(["POST", "GET", "PUT"]))}, ${urlFor(draw, document)});`;
  return `new Promise((done) => { const x = new XMLHttpRequest(); ${open} ${setting} x.onloadend = () => done(x.status); x.send("a") })`;
};

/** What only a script can ask of Fetch. */
export const requestScripts: readonly Script[] = [
  sendBody,
  sendBody,
  copyRequest,
  editHeaders,
  abort,
  useBlob,
  sendXhr,
];
