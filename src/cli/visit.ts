import { usualBrowser } from "../browsers/index.ts";
import { isToken } from "../infra/http-syntax.ts";
import type { Url } from "../infra/url.ts";
import type { HeaderEdit } from "../network/site.ts";
import type { Visit } from "../report/visit.ts";
import type { ScenarioResult } from "../runner/result.ts";
import { planSite, readDuration, readHttpUrl, type SiteFlags, type SitePlan } from "../runner/site/plan.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { encodeHeader } from "../scenario/bodies.ts";
import { readFolderOption } from "../scenario/load/files.ts";
import { parseUrlPattern } from "../scenario/url-pattern.ts";
import { type CommandDefinition, collect, specOption } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { addSiteOptions } from "./site-options.ts";

interface VisitOptions extends SiteFlags {
  dir?: string;
  fallback?: string | true;
  header?: string[];
  wait: string;
  spec?: string[];
  trace?: boolean;
}

/** Time for what leaves with the tab to be answered, redirects included. */
const AFTERMATH = 1000;

const CLOSING_STEP = 3;

const NOTHING_SEEN: Visit = { fetches: [], refusals: [], speculation: [], explanations: [] };

/** Reads `Name: value`, perhaps after a URL pattern. Without one, it is for the whole of the visited origin. */
function readHeaderEdit(text: string, { origin }: Url): HeaderEdit {
  const [, url = `${origin.serialized}/*`, name = "", value = ""] =
    /^\s*(?:(\*|(?:https?|\*):\/\/\S*)\s+)?([^:]*):[\t ]*(.*?)[\t ]*$/is.exec(text) ?? [];
  const where = parseUrlPattern(url);
  if (where === null) throw new BadInput(`--header: ${quote(url)} is not a valid URL`);
  if (!isToken(name) || value.startsWith("//") || /[\0\r\n]/.test(value))
    throw new BadInput(
      `--header takes one line of "Name: value" or "URL Name: value", and ${quote(text)} is neither`,
    );
  return { where, name, value: encodeHeader(value) };
}

/** The visited origin is live, unless a folder or a recording stands for it. */
async function siteFor(url: Url, options: VisitOptions): Promise<SitePlan> {
  const { dir, har, header } = options;
  const own = url.origin.serialized;
  const headers = header?.map((text) => readHeaderEdit(text, url));
  const site = await planSite(options, { visited: dir === undefined && !har ? own : undefined });
  return { ...site, headers };
}

/** A page may close its own tab, which leaves the visit's last steps nothing to do. */
function allowingForSelfClosing(result: ScenarioResult, output: Output): ScenarioResult {
  const { error, ...rest } = result;
  if (error?.step !== CLOSING_STEP || !error.reason.endsWith("that tab has closed")) return result;
  output.warnings(["the page closed its own tab"]);
  return { ...rest, ok: rest.failures.length === 0 };
}

async function visit([address = ""]: string[], options: VisitOptions, output: Output): Promise<ExitStatus> {
  const url = readHttpUrl(address, "the address");
  const wait = readDuration(options.wait, "--wait");
  const { dir, fallback } = options;
  if (dir === undefined && fallback !== undefined) throw new BadInput("--fallback needs --dir");
  const routes = dir === undefined ? {} : { [`${url.origin.serialized}/*`]: readFolderOption(dir, fallback) };
  const site = await siteFor(url, options);
  const { Supervisor } = await import("./running/supervisor.ts");
  const { loadScenarioValue } = await import("../scenario/load.ts");
  const steps = [{ open: url.href }, { wait }, { close: "tab" }, { wait: AFTERMATH }];
  const trace = options.trace ? { hasColor: output.hasColor } : undefined;
  // A later `living` or browser takes its place, and any other patch goes over it.
  const spec = [usualBrowser.id, ...(options.spec ?? [])];
  const plan = { spec, site, trace, keep: "visit", listsRequests: output.isJson } as const;
  const ran = await Supervisor.lend(plan, async (supervisor) => {
    const ran = await supervisor.run(loadScenarioValue({ name: url.href, routes, steps }, url.href));
    output.warnings(await supervisor.runner.patchWarnings());
    return ran;
  });
  const seen = ran.visit;
  const result = allowingForSelfClosing(ran.result, output);
  const { failuresOfVisit, formatVisit } = await import("../report/visit.ts");
  const failures = failuresOfVisit(result, seen);
  output.text(formatVisit(result, seen, output.style));
  const { checkSiteUse } = await import("../runner/site/use.ts");
  const unused = checkSiteUse(site, [ran.siteUse], output);
  const error = result.error ?? unused;
  if (error) output.error(error);
  else for (const text of failures) output.text("", output.style.red(text));
  const ok = !error && failures.length === 0;
  const errors = unused && [{ message: unused.message }];
  output.json({ ok, errors, failures, scenarios: [result], ...(seen ?? NOTHING_SEEN) });
  if (error) return exitStatus.badInput;
  return ok ? exitStatus.ok : exitStatus.failed;
}

export const visitCommand: CommandDefinition<VisitOptions> = {
  usage: "visit <url>",
  summary: `open a page as ${usualBrowser.name} would, wait, close it, and show every request and why`,
  examples: [
    "visit http://localhost:3000/",
    "visit https://shop.example/ --dir public",
    "visit http://localhost:3000/ --spec living",
    "visit https://shop.example/ --har shop.har --header 'Referrer-Policy: no-referrer'",
  ],
  options(command) {
    command
      .option("--dir <folder>", "serve the URL's origin from a folder")
      .option("--fallback [file]", "with --dir, the page for a path that has no file (default: index.html)")
      .option("--header <line>", "add '[URL] Name: value' to responses; may be repeated", collect)
      .option("--wait <duration>", "how long the tab stays open, on the simulated clock", "5s");
    addSiteOptions(command);
    command.addOption(specOption()).option("--trace", "show the whole timeline, with headers");
  },
  run: visit,
};
