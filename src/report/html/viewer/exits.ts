import type { ExitsCell, ExitsTable } from "../data.ts";
import { type Child, h, note, span } from "./dom.ts";

function cellView({ text, tone, note: number, run }: ExitsCell, { notes }: ExitsTable): HTMLElement {
  const content = [text, number !== undefined && h("sup", {}, String(number))];
  const title = notes[(number ?? 0) - 1]?.text;
  return h(
    `td.${tone}`,
    {},
    run === undefined ? span("fate", content) : h("a.fate", { href: `#case=${run + 1}`, title }, content),
  );
}

function rowView({ name, detail, lines }: ExitsTable["rows"][number], table: ExitsTable): HTMLElement {
  const heading = h(
    "th.event",
    { scope: "rowgroup", rowspan: lines.length },
    h("div", {}, name),
    h("code", {}, detail),
  );
  return h(
    "tbody",
    {},
    lines.map(({ label, cells }, index) =>
      h(
        "tr",
        {},
        index === 0 && heading,
        h("th.faint", { scope: "row" }, label),
        cells.map((cell) => cellView(cell, table)),
      ),
    ),
  );
}

/** Each cell leads to the run that it tells of. */
export function exitsView(table: ExitsTable): Child {
  const { columns, rows, notes, warnings } = table;
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      ["event", "network", ...columns].map((name) => h("th", { scope: "col" }, name)),
    ),
  );
  const reasons = notes.map(({ number, advice, ...why }) =>
    h(
      "li",
      {},
      span("number", String(number)),
      h("div", {}, h("p", {}, note(why)), advice && h("p.faint", {}, `Instead: ${advice}`)),
    ),
  );
  return [
    rows.length > 0 &&
      h(
        ".panel.exits",
        {},
        h(
          "table",
          {},
          head,
          rows.map((row) => rowView(row, table)),
        ),
      ),
    reasons.length > 0 && h("ol.panel.reasons", {}, reasons),
    warnings.length > 0 &&
      h(
        "ul.problems.doubtful.doubts",
        {},
        warnings.map((one) => h("li", {}, h("p", {}, note(one)))),
      ),
  ];
}
