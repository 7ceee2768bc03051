import { loadCodeIndex } from "../../../src/editing/code-index.ts";
import { readPassages } from "../../../src/editing/prose/passages.ts";
import { loadTranslator } from "../../../src/editing/translate/index.ts";

import { loadModelIndex } from "../../../src/editing/translate/model-index.ts";

// Reading the model's sources takes seconds, which no one test should be charged with.
await loadCodeIndex();
await loadModelIndex();

/** A made-up spec with one algorithm, under the anchor of a real one, and whatever `more` adds after it. */
function specOf(steps, more, id) {
  const items = steps.map((step) => `<li><p>${step}\n`).join("");
  const lead = "given |fetchParams|, |request|, |response|, |internalResponse| and |locationURL|:";
  return readPassages(
    `<div algorithm><p>To <dfn id=${id}>wander</dfn>, ${lead}\n<ol>\n${items}</ol></div>\n\n${more}`,
  );
}

const parameters =
  "ua: Agent, fetchParams: FetchParams, request: Request, response: Response, internalResponse: Response, locationUrl: Url";

/** Our code for the steps to go in, at its `HERE`. */
export const inFunction = (head, body = "", given = parameters) =>
  `${head.replace("()", `(${given})`)} {\n  ${body || "/*HERE*/"}\n}`;

export async function translate(
  steps,
  { code, more = "", earlier = "", id = "wander", url = "https://fetch.spec.whatwg.org/" } = {},
) {
  const source = code ?? inFunction("function* httpRedirectFetch(): Steps<Response>");
  const passages = specOf([steps].flat(), more, id);
  const translator = await loadTranslator({
    url,
    passages,
    before: specOf(["Return."], earlier, id),
    spellHole: () => "hole()",
  });
  const site = translator.siteAt(source, source.indexOf("/*HERE*/"));
  const { substeps } = passages.find(({ key }) => key === id).body;
  const result = translator.translateSteps(substeps, site);
  const plain = result.code
    .replace(/\/\/ [\d.]+$/gm, "")
    .replace(/\s+/g, " ")
    .trim();
  return { ...result, plain, reasons: result.holes.map(({ reason }) => reason), translator, site, substeps };
}

export const bytes = (text) => `\`<code>${text}</code>\``;
export const string = (text) => `"<code>${text}</code>"`;
export const list = (...steps) => `\n<ol>\n${steps.map((step) => `<li><p>${step}\n`).join("")}</ol>\n`;
