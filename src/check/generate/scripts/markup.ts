import { referrerPolicies } from "../../../fetch/request.ts";
import { literal, type Script } from "./script.ts";

function inserting(place: "head" | "body", markup: string, then = ""): string {
  const insert = `document.${place}.insertAdjacentHTML("beforeend", ${literal(markup)})`;
  return then === "" ? insert : `${insert}; document.${place}.lastChild.${then}`;
}

/** A policy, and an image that is subject to it. */
const declarePolicy: Script = ({ dice, web }, { origin }) => {
  const referrer = dice.pick([...referrerPolicies, "never", "always", "default", "ORIGIN", "unknown"]);
  const element = dice.lean([
    `<meta name=referrer content='${referrer}'>`,
    `<meta http-equiv=Content-Security-Policy content='${dice.pick(["img-src b.example", "sandbox", "upgrade-insecure-requests"])}'>`,
    `<base href='${web.origin()}/d/'>`,
  ]);
  const image = `<img ${dice.lean(["src", "srcset"])}='${dice.lean([web.url(origin.serialized), "1"])}'>`;
  return inserting(dice.lean(["head", "body"]), element + image);
};

const submitForm: Script = ({ dice, web }, { origin }) => {
  const extra = dice.lean(["", " target=_blank", " enctype=text/plain", " rel=noreferrer"]);
  const form = `<form action='${web.url(origin.serialized)}' method=${dice.lean(["post", "get"])}${extra}><input name=a value=1></form>`;
  return inserting("body", form, "submit()");
};

const followPing: Script = ({ web }, { origin }) =>
  inserting(
    "body",
    `<a href='${web.url(origin.serialized)}' ping='${web.url(origin.serialized)}'>a</a>`,
    "click()",
  );

const addSrcdoc: Script = ({ dice, web }, { origin }) => {
  const sandbox = dice.lean(["", " sandbox", " sandbox=allow-same-origin"]);
  return inserting("body", `<iframe${sandbox} srcdoc='<img src="${web.url(origin.serialized)}">'></iframe>`);
};

/** A link that may or may not count, under a rule for every link. */
const speculateOnLink: Script = ({ dice, web }, { origin }) => {
  const url = dice.lean([web.url(origin.serialized), "#x", "mailto:a@a.example"]);
  const link = `<a href='${url}'${dice.pick(["", " hidden", " style=display:none", " rel=noreferrer"])}>a</a>`;
  const rules = literal({
    [dice.lean(["prefetch", "prerender"])]: [{ source: "document", eagerness: "immediate" }],
  });
  const script = `Object.assign(document.createElement("script"), { type: "speculationrules", text: ${literal(rules)} })`;
  return `${inserting("body", link)}; document.head.append(${script})`;
};

const changeState: Script = ({ dice }) =>
  dice.pick([
    'history.pushState(null, "", "?pushed")',
    'history.replaceState(null, "", "/replaced")',
    `document.cookie = "s=1${dice.pick(["", "; SameSite=None; Secure", "; HttpOnly"])}"; document.cookie`,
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
