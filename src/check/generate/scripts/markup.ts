import { referrerPolicies } from "../../../fetch/request.ts";
import { literal, type Script } from "./script.ts";

function inserting(place: "head" | "body", markup: string, then = ""): string {
  const insert = `document.${place}.insertAdjacentHTML("beforeend", ${literal(markup)})`;
  return then === "" ? insert : `${insert}; document.${place}.lastChild.${then}`;
}

/** A policy, and an image that is subject to it. */
const declarePolicy: Script = ({ random, web }, { origin }) => {
  const referrer = random.pick([...referrerPolicies, "never", "always", "default", "ORIGIN", "unknown"]);
  const element = random.lean([
    `<meta name=referrer content='${referrer}'>`,
    `<meta http-equiv=Content-Security-Policy content='${random.pick(["img-src b.example", "sandbox", "upgrade-insecure-requests"])}'>`,
    `<base href='${web.origin()}/d/'>`,
  ]);
  const image = `<img ${random.lean(["src", "srcset"])}='${random.lean([web.url(origin.serialized), "1"])}'>`;
  return inserting(random.lean(["head", "body"]), element + image);
};

const submitForm: Script = ({ random, web }, { origin }) => {
  const extra = random.lean(["", " target=_blank", " enctype=text/plain", " rel=noreferrer"]);
  const form = `<form action='${web.url(origin.serialized)}' method=${random.lean(["post", "get"])}${extra}><input name=a value=1></form>`;
  return inserting("body", form, "submit()");
};

const followPing: Script = ({ web }, { origin }) =>
  inserting(
    "body",
    `<a href='${web.url(origin.serialized)}' ping='${web.url(origin.serialized)}'>a</a>`,
    "click()",
  );

const addSrcdoc: Script = ({ random, web }, { origin }) => {
  const sandbox = random.lean(["", " sandbox", " sandbox=allow-same-origin"]);
  return inserting("body", `<iframe${sandbox} srcdoc='<img src="${web.url(origin.serialized)}">'></iframe>`);
};

/** A link that may or may not count, under a rule for every link. */
const speculateOnLink: Script = ({ random, web }, { origin }) => {
  const url = random.lean([web.url(origin.serialized), "#x", "mailto:a@a.example"]);
  const link = `<a href='${url}'${random.pick(["", " hidden", " style=display:none", " rel=noreferrer"])}>a</a>`;
  const rules = literal({
    [random.lean(["prefetch", "prerender"])]: [{ source: "document", eagerness: "immediate" }],
  });
  const script = `Object.assign(document.createElement("script"), { type: "speculationrules", text: ${literal(rules)} })`;
  return `${inserting("body", link)}; document.head.append(${script})`;
};

const changeState: Script = ({ random }) =>
  random.pick([
    'history.pushState(null, "", "?pushed")',
    'history.replaceState(null, "", "/replaced")',
    `document.cookie = "s=1${random.pick(["", "; SameSite=None; Secure", "; HttpOnly"])}"; document.cookie`,
    "localStorage.a = sessionStorage.a = 1",
    "location.reload()",
  ]);

/** What only a DOM can bring about. */
export const markupScripts: readonly Script[] = [
  declarePolicy,
  submitForm,
  followPing,
  addSrcdoc,
  speculateOnLink,
  changeState,
];
