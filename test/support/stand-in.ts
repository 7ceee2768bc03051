import { pinnedSpecs, readOutline } from "../../src/editing/specs/pinned.ts";
import { spec } from "./checkout.ts";

const key = "concept-http-redirect-fetch";
const numbers = readOutline(pinnedSpecs[0])
  .find((passage) => passage.key === key)
  .steps.map(({ number }) => number);

const words = {
  1: "Let <var>request</var> be what <var>fetchParams</var> asks for.",
  2: "Let <var>internalResponse</var> be whatever is inside <var>response</var>.",
  3: "Let <var>locationURL</var> be wherever that leads.",
};

/** A stand-in for Fetch. Its HTTP-redirect fetch has made-up steps with the real numbers, and `added` before step 8. */
export function fetchStandIn(added = "") {
  const under = (parent) => {
    const own = numbers.filter((number) => number.replace(/\.?\d+$/, "") === parent);
    const items = own.map(
      (number) =>
        `${number === "8" ? added : ""}\n<li><p>${words[number] ?? `Ponder w${number.replaceAll(".", "x")}.`}\n${under(number)}`,
    );
    return own.length > 0 ? `<ol>${items.join("")}</ol>\n` : "";
  };
  const lead = `To <dfn id=${key}>HTTP-redirect fetch</dfn>, given <var>fetchParams</var> and <var>response</var>:`;
  return spec("fetch", `<div algorithm>\n<p>${lead}\n${under("")}</div>\n`);
}
