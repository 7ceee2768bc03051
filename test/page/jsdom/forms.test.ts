import { describe, expect, it } from "vitest";
import { gives, requestsOf } from "../play.ts";

const table = `<!doctype html><table>
  <form id=first action=/first><tr><td><input id=a name=a value=1><input type=radio name=r value=1 checked><button>Go</button></tr></form>
  <form id=second><tr><td><input id=b name=b><input type=radio name=r value=2 checked></tr></form>
</table><input id=after name=after>`;

describe("a form that is misplaced in a table", () => {
  it("submits the controls up to its end tag, and has radio groups of its own", async () => {
    const requests = await requestsOf(table, {}, { click: "button" });
    expect(requests.map(({ url }) => url)).toEqual(["/first?a=1&r=1"]);
  });

  gives(
    "loses a control that is moved or given a form attribute",
    `a.parentNode.append(a); b.setAttribute("form", "first"); return [a.form, b.form.id, after.form]`,
    [null, "first", null],
    { "/": table },
  );

  gives(
    "keeps its controls when the whole table is moved",
    `document.body.append(document.querySelector("table")); return a.form.id`,
    "first",
    { "/": table },
  );
});
