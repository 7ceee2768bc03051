import type { CaseView, ExitsCell, ExitsTable } from "../data.ts";
import { type Child, h, note, span } from "./dom.ts";

type Row = ExitsTable["rows"][number];

/** The address of a cell's run, at the last request for the row's URL that began in the cell's step. */
function addressOf({ run = 0, step }: ExitsCell, { url }: Row, cases: readonly CaseView[]): string {
  const { requests = [], ticks = [] } = cases[run]?.runs[0] ?? {};
  const [start = ""] = url.split("*");
  const index = requests.findLastIndex((one) => one.url.startsWith(start) && ticks[one.start]?.[0] === step);
  return `#case=${run + 1}${step ? `&step=${step}` : ""}&request=${index < 0 ? "none" : index + 1}`;
}

function rowView(row: Row, { notes }: ExitsTable, cases: readonly CaseView[]): HTMLElement {
  const { name, detail, lines } = row;
  const heading = h(
    "th.event",
    { scope: "rowgroup", rowspan: lines.length },
    h("div", {}, name),
    h("code", {}, detail),
  );
  const cellView = (cell: ExitsCell): HTMLElement => {
    const content = [cell.text, cell.note !== undefined && h("sup", {}, String(cell.note))];
    const link = { href: addressOf(cell, row, cases), title: notes[(cell.note ?? 0) - 1]?.text };
    return h(
      `td.${cell.tone}`,
      {},
      cell.run === undefined ? span("fate", content) : h("a.fate", link, content),
    );
  };
  return h(
    "tbody",
    {},
    lines.map(({ label, cells }, index) =>
      h("tr", {}, index === 0 && heading, h("th.faint", { scope: "row" }, label), cells.map(cellView)),
    ),
  );
}

export function exitsView(table: ExitsTable, cases: readonly CaseView[]): Child {
  const { columns, rows, notes, warnings } = table;
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      ["event", table.lineHeading, ...columns].map((name) => h("th", { scope: "col" }, name)),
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
          rows.map((row) => rowView(row, table, cases)),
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
