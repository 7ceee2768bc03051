import { formatNumber, plural } from "../../../infra/numbers.ts";
import type { Group, RequestRow, Run } from "../data.ts";
import { type Axis, axesOf, zoomed } from "./axis.ts";
import { type Child, fill, h, span } from "./dom.ts";
import { matching } from "./filter.ts";
import { groupLane, requestLane } from "./lanes.ts";
import { List } from "./list.ts";
import { Ruler } from "./ruler.ts";
import type { Scene } from "./scene.ts";
import { differenceMark } from "./steps.ts";
import { endingApart, splitUrl, URL_END, withoutMiddle } from "./words.ts";

type Row = Group | RequestRow;

function isGroup(row: Row): row is Group {
  return "life" in row;
}

/** Where room is short, the middle gives way first, then the host, and the end last. */
export function address(url: string, shown = url): HTMLElement {
  const [host, rest] = splitUrl(shown);
  const start = rest.length > URL_END + 2 ? rest.slice(0, -URL_END) : "";
  return h(
    "span.address",
    { title: withoutMiddle(url, 2000) },
    span("host", host),
    span(
      "path",
      start && span("start", start),
      span("end", h("bdi", { dir: "ltr" }, rest.slice(start.length))),
    ),
  );
}

function label({ depth }: Group, ...children: Child[]): HTMLElement {
  const element = span("label", children);
  element.style.setProperty("--depth", String(Math.min(depth, 6)));
  return element;
}

/** One run's requests, under the documents and workers whose fetch groups they are in. */
export class Waterfall {
  readonly element: HTMLElement;
  readonly #scene: Scene;
  readonly #run: Run;
  readonly #ruler: Ruler;
  readonly #list: List<Row>;
  readonly #count = span("count");
  readonly #nothing = h("p.empty", { role: "status" }, "No request has all the words of the filter.");
  readonly #shown: (url: string) => string;
  #kept: readonly RequestRow[] = [];
  #axis: Axis = { ticks: [], steps: [] };

  constructor(scene: Scene, run: Run) {
    this.#scene = scene;
    this.#run = run;
    this.#shown = endingApart([...run.requests, ...run.groups].map(({ url }) => url));
    this.#ruler = new Ruler(scene, run);
    this.#list = new List<Row>({
      id: `requests-${scene.runs.indexOf(run)}`,
      label: `Requests ${run.label}`.trim(),
      rowHeight: 26,
      backdrop: this.#ruler.backdrop,
      isHeading: isGroup,
      draw: (row) => (isGroup(row) ? this.#groupRow(row) : this.#requestRow(row)),
      choose: (row) => scene.goToRequest(row as RequestRow),
      open: (row) => scene.goToStep(scene.stepOf(row as RequestRow)),
    });
    const head = h(".head", {}, h(".row", {}, h("h2", {}, "Requests ", this.#count), this.#ruler.element));
    this.element = h("section.panel.waterfall", {}, head, this.#list.element, this.#nothing);
    this.#follow();
  }

  /** Moves to the requests that the filter keeps, and chooses the first unless one is chosen. False if it keeps none. */
  focusResults(): boolean {
    const chosen = this.#scene.requestIn(this.#run);
    const request = this.#kept.find((row) => row === chosen) ?? this.#kept[0];
    if (request === undefined) return false;
    this.#scene.goToRequest(request);
    this.#list.element.focus();
    return true;
  }

  #follow(): void {
    const scene = this.#scene;
    scene.watch(["axis", "zoom", "step", "request", "focus"], () => this.#measure());
    scene.watch(["filter"], () => this.#filter());
    scene.watch(["step"], () =>
      this.#list.reveal(
        this.#run.requests.find(({ start }) => this.#run.ticks[start]?.[0] === scene.choice.step),
      ),
    );
    scene.watch(["request", "filter"], () => this.#list.select(scene.requestIn(this.#run)));
  }

  #measure(): void {
    const { runs, choice } = this.#scene;
    const axes = axesOf(runs, choice.axis);
    const whole = axes[runs.indexOf(this.#run)] as Axis;
    const [from = 0, to = 0] = whole.steps.slice(choice.step - 1, choice.step + 1);
    const request = choice.focus === "request" ? this.#scene.requestIn(this.#run) : undefined;
    const centre =
      (request && whole.ticks[request.arrivals[0] ?? request.end ?? request.start]) ?? (from + to) / 2;
    const before = this.#axis;
    this.#axis = zoomed(whole, choice.zoom, centre);
    this.#ruler.draw(this.#axis);
    if (this.#axis.ticks.some((place, tick) => place !== before.ticks[tick])) this.#list.show();
  }

  #filter(): void {
    const { groups, requests } = this.#run;
    const kept = matching(requests, this.#scene.choice.filter, (request) => this.#wordsFor(request));
    const isAll = kept === requests;
    this.#kept = kept;
    this.#nothing.hidden = isAll || kept.length > 0;
    const members = groups.map((): Row[] => []);
    for (const request of kept) members[request.group]?.push(request);
    const rows = groups.flatMap((group, index) =>
      isAll || members[index]?.length ? [group, ...(members[index] ?? [])] : [],
    );
    fill(
      this.#count,
      !isAll
        ? `${formatNumber(kept.length)} of ${formatNumber(requests.length)}`
        : formatNumber(requests.length),
    );
    this.#list.show(rows);
  }

  #wordsFor(request: RequestRow): (string | false | undefined)[] {
    const { kind, method, url, outcome, outlives, group, hops } = request;
    return [
      kind,
      method,
      url,
      ...hops.map((hop) => hop.url),
      outcome.label,
      outcome.fate,
      outcome.why.reason,
      this.#run.groups[group]?.name,
      outlives && "outlives",
      this.#scene.comparison.differs(request) && "differs",
    ];
  }

  #groupRow(group: Group): HTMLElement {
    return h(
      ".row.group",
      {},
      label(group, span("name", group.name), address(group.url, this.#shown(group.url))),
      groupLane(group, this.#axis),
    );
  }

  #requestRow(request: RequestRow): HTMLElement {
    const { kind, method, url, outcome, outlives, hops } = request;
    const group = this.#run.groups[request.group] as Group;
    const differs = this.#scene.comparison.differs(request);
    const redirects = hops.filter(({ isPreflight }) => !isPreflight).length - 1;
    return h(
      `.row.request.${differs ? "differs" : ""}`,
      {},
      label(
        group,
        span("kind", kind),
        method !== "GET" && method !== "" && span("method", method),
        address(url, this.#shown(url)),
        redirects > 0 && h("span.faint", { title: plural(redirects, "redirect") }, `↪${redirects}`),
        differs && differenceMark(),
        outlives &&
          h("span.tag.outlives", { title: "It goes on after its fetch group is terminated" }, "outlives"),
        span(`outcome.${outcome.tone}`, outcome.label),
      ),
      requestLane(request, group, this.#axis),
    );
  }
}
