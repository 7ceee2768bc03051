import type { Hop, RequestRow, Run, Table } from "../data.ts";
import { block, button, type Child, fill, h, note, panel, span } from "./dom.ts";
import { logList } from "./log.ts";
import type { Scene } from "./scene.ts";
import { address } from "./waterfall.ts";
import { formatBytes } from "./words.ts";

/** A line that the other side's table lacks is marked. */
function table(look: string, rows: Table = [], other?: Table): HTMLElement {
  const others = other && new Set(other.map((row) => row.join("\n")));
  return h(
    `dl.${look}`,
    {},
    rows.map((row) =>
      h(
        others?.has(row.join("\n")) === false ? ".differs" : "div",
        {},
        h("dt", {}, row[0]),
        h("dd", {}, row[1]),
      ),
    ),
  );
}

function hopView(hop: Hop, { tables }: Run, isOpen: boolean, otherHeaders: Table | undefined): HTMLElement {
  const { method, url, isPreflight, headers, bodyBytes, body, hasArrived, response } = hop;
  const answer = response ? String(response.status) : hasArrived ? "no answer" : "never arrived";
  return h(
    "details.hop",
    { open: isOpen ? "" : undefined },
    h(
      "summary",
      {},
      span("method", method),
      address(url),
      isPreflight && span("tag", "preflight"),
      span("outcome", answer),
    ),
    h("h3", {}, "Request headers"),
    table("headers", tables[headers], otherHeaders),
    body !== undefined && [h("h3", {}, `Body, ${formatBytes(bodyBytes)}`), block(body)],
    response && [
      h("h3", {}, "Response headers"),
      tables[response.headers]?.length
        ? table("headers", tables[response.headers])
        : h("p.faint", {}, "None."),
    ],
  );
}

/** The lines about a request. The reason that its outcome has just given is not given again. */
function story(scene: Scene, { requests, lines }: Run, request: RequestRow): HTMLElement {
  const index = requests.indexOf(request);
  return logList(
    scene,
    lines.filter((line) => line.request === index),
    {
      lead: ({ step }) => button(`step ${scene.numberOf(step)}`, () => scene.goToStep(step)),
      tell: (line) =>
        line.reason && line.reason === request.outcome.why.reason ? line.text.split(": ")[0] : note(line),
    },
  );
}

function requestView(scene: Scene, run: Run, request: RequestRow): Child {
  const { kind, method, url, outcome, outlives, hops, facts } = request;
  const otherRun = scene.runs.find((candidate) => candidate !== run);
  const otherHops = scene.comparison.counterpart(request)?.hops ?? [];
  return [
    h("p.target", {}, method && [span("method", method), " "], url),
    h(
      `p.verdict.${outcome.tone}`,
      {},
      h("strong", {}, outcome.label),
      " ",
      note(outcome.why),
      outlives && [" ", span("tag.outlives", "outlives its document")],
    ),
    table("facts", [
      ["kind", kind],
      ["for", run.groups[request.group]?.name ?? ""],
      ...(run.tables[facts] ?? []),
    ]),
    story(scene, run, request),
    hops.map((hop, place) =>
      hopView(
        hop,
        run,
        hops.length <= 3 || place === hops.length - 1,
        otherRun?.tables[otherHops[place]?.headers ?? -1],
      ),
    ),
  ];
}

function whyNone({ choice }: Scene, { requests }: Run): string {
  if (choice.request) return "This side makes no such request.";
  if (requests.length === 0) return "No request is made.";
  return "None is chosen, since this is not about a request that was made. Choose one in the list.";
}

export function detailsPanel(scene: Scene, run: Run): HTMLElement {
  const body = h(".body");
  scene.watch(["request"], () => {
    const request = scene.requestIn(run);
    fill(body, request ? requestView(scene, run, request) : h("p.empty", {}, whyNone(scene, run)));
  });
  return panel("details", "Chosen request", body);
}
