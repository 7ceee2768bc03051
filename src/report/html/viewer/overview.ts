import { plural } from "../../style.ts";
import type { CaseView, Report } from "../data.ts";
import { verdictTag } from "./case.ts";
import { type Child, fill, h, paged, span } from "./dom.ts";

function caseRow([index, item]: [number, CaseView]): HTMLElement {
  const { name, file, problems, warnings, runs } = item;
  const [run] = runs;
  const size = run && `${plural(run.steps.length, "step")}, ${plural(run.requests.length, "request")}`;
  return h(
    "li",
    {},
    h(
      "a",
      { href: `#case=${index + 1}` },
      verdictTag(item),
      span("name", name, warnings.length > 0 && span("tag.doubtful", plural(warnings.length, "warning"))),
      span("size", size),
      span("file", file !== name && file),
      problems[0] && span("problem", problems[0].text),
    ),
  );
}

/** Every scenario or finding, with those that need a look first. */
export function overview({ summary, cases }: Report): Child {
  const isFine = ([, { verdict }]: [number, CaseView]) => Number(verdict === "passed");
  const ordered = [...cases.entries()].sort((a, b) => isFine(a) - isFine(b));
  const body = h(".panel");
  const show = (filter: string) => {
    const kept = ordered.filter(([, { name, file, verdict }]) =>
      `${name} ${file} ${verdict}`.toLowerCase().includes(filter.toLowerCase()),
    );
    fill(body, kept.length > 0 ? paged(h("ul.cases"), kept, caseRow) : h("p.empty", {}, "Nothing to show."));
  };
  const filter = h("input", {
    type: "search",
    placeholder: "Filter by name or file",
    "aria-label": "Filter by name or file",
    "aria-keyshortcuts": "/",
    input: () => show(filter.value),
  }) as HTMLInputElement;
  show("");
  return h(
    ".overview",
    {},
    h(".heading", {}, h("h1", { tabindex: -1 }, summary)),
    h(".toolbar", {}, filter),
    body,
  );
}
