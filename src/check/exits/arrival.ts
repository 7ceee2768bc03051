// Where the user's own scenario leaves off.
import { MASK } from "../../network/secrets/mask.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Ran } from "./exits.ts";
import type { Point } from "./trips.ts";

const ENDINGS = ["close", "crash", "discard", "quit"];

/** The tab and its page, or what kept the scenario from getting there. Throws `BadInput` if the scenario is at fault. */
export function pageReached(
  { scenario, source }: LoadedScenario,
  { result: { error, failures }, observation }: Ran,
): Pick<Point, "tab" | "url"> | { failures: string[] } {
  if (error) throw new BadInput(error.reason, error.place ?? source.locateStep((error.step ?? 0) - 1));
  if (!observation || failures.length > 0) {
    const told = failures.map(({ step, message }) => `step ${source.stepNumber(step - 1)}: ${message}`);
    return { failures: told.map((text) => `The page did not get as far as the exit: ${text}`) };
  }
  const { tab } = observation;
  if (!tab)
    throw new BadInput(
      'the scenario opens no tab, so there is no page to leave; start with an "open" step',
      source.locate("steps"),
    );
  if (tab.isGone) {
    const index = scenario.steps.findLastIndex(({ verb }) => ENDINGS.includes(verb));
    if (index < 0) return { failures: ["The page closed its own tab, so there is nothing to leave"] };
    throw new BadInput(
      "the page has gone by the end of the scenario; end it where the user is about to leave",
      source.locateStep(index),
    );
  }
  const page = tab.pages.at(-1);
  if (!page || page.error)
    return {
      failures: [
        `The page could not be loaded: ${page?.error?.text ?? "it had no answer by the time of the exit"}`,
      ],
    };
  // A masked URL cannot be opened, so the next visit goes to the part of it that has no secret.
  const [open = ""] = page.url.split(MASK);
  return { tab: tab.name, url: open === page.url ? open : open.replace(/[?#].*|[^/]*$/s, "") };
}
