import { plural } from "../../../infra/numbers.ts";
import type { CaseView, Report } from "../data.ts";
import { verdictName, verdictTag } from "./case.ts";
import { type Child, fill, h, paged, span } from "./dom.ts";
import { exitsView } from "./exits.ts";
import { filterBox, matching } from "./filter.ts";

type Entry = [index: number, item: CaseView];

/** It lasts while the reader looks at one of the results. */
let filter = "";

function caseRow([index, item]: Entry): HTMLElement {
  const { name, file, problems, warnings, browsers, runs } = item;
  const [run] = runs;
  const [first] = problems;
  const size = run && `${plural(run.steps.length, "step")}, ${plural(run.requests.length, "request")}`;
  return h(
    "li",
    {},
    h(
      "a",
      { href: `#case=${index + 1}` },
      verdictTag(item),
      span(
        "name",
        name,
        browsers.map(({ text }) => span("tag.doubtful", text)),
        warnings.length > 0 && span("tag.doubtful", plural(warnings.length, "warning")),
      ),
      span("size", size),
      span("file", file !== name && file),
      first &&
        span(
          "problem",
          first.step !== undefined && `step ${first.step}: `,
          first.text,
          problems.length > 1 && span("faint", ` and ${problems.length - 1} more`),
        ),
    ),
  );
}

function wordsFor([, item]: Entry): string[] {
  const { name, file, description, problems, warnings, browsers } = item;
  const told = [...problems, ...warnings, ...browsers].flatMap((problem) => [problem, ...problem.notes]);
  return [
    name,
    file,
    description,
    item.verdict,
    verdictName(item),
    warnings.length > 0 ? "warnings" : "",
    ...told.flatMap(({ text, reason = "" }) => [text, reason]),
  ];
}

function urgency([, { verdict, browsers, warnings }]: Entry): number {
  return verdict !== "passed" ? 3 : browsers.length > 0 ? 2 : Number(warnings.length > 0);
}

/** Those that need a look come first. */
export function inOrder(cases: readonly CaseView[]): Entry[] {
  return [...cases.entries()].sort((a, b) => urgency(b) - urgency(a));
}

export function overview({ summary, cases, exits }: Report): Child {
  const ordered = inOrder(cases);
  const body = h(".panel");
  const show = (wanted: string) => {
    filter = wanted;
    const kept = matching(ordered, filter, wordsFor);
    const nothing = cases.length > 0 ? "Nothing has all the words of the filter." : "Nothing was run.";
    fill(body, kept.length > 0 ? paged(h("ul.cases"), kept, caseRow) : h("p.empty", {}, nothing));
  };
  const box = filterBox({
    label: "Filter scenarios",
    placeholder: "Filter by words of a name, file, verdict or message",
    value: filter,
    change: show,
    goToResults: () => body.querySelector("a")?.focus(),
  });
  body.addEventListener("keydown", (event) => {
    const row = (event.target as Element).closest("li");
    if (!row || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
    event.preventDefault();
    const next = event.key === "ArrowDown" ? (row.nextElementSibling ?? row) : row.previousElementSibling;
    (next?.querySelector<HTMLElement>("a, button") ?? box).focus();
  });
  show(filter);
  return h(
    ".overview",
    {},
    h(".heading", {}, h("h1", { tabindex: -1 }, summary)),
    exits && exitsView(exits, cases),
    h(".toolbar", {}, box),
    body,
  );
}
