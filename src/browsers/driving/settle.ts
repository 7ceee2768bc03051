import { NotObservable } from "../observation.ts";
import { isWorking } from "./processes.ts";
import type { View } from "./view.ts";

/** How long nothing must happen for the browser to count as idle. */
const QUIET = 25;
/** How long a frame may be loading with nothing to wait for before that is taken to be how it stays. */
const STALL = 1500;
/** How long the browser may work with nothing to show for it, as it does for a page that never stops. */
const LONGEST_WORK = 2000;

/** Loading, and not because the server holds something back. */
function isLoading(view: View): boolean {
  return view.isLoading && !view.web.requests.some(({ outcome }) => outcome === "pending");
}

/** Waits for the browser to come to rest after something that was done at `lastActed`, and looks at it. */
export async function settle(view: View, lastActed: number): Promise<void> {
  const { server, timetable, slowness } = view;
  const lastActive = () => Math.max(lastActed, server.lastActive, view.lastActive);
  for (const deadline = performance.now() + 30_000; performance.now() < deadline; ) {
    const since = lastActive();
    const rest = since + (isLoading(view) ? STALL : QUIET) * slowness - performance.now();
    await timetable.sleep(Math.max(2, Math.min(rest, 10)));
    if (rest > 10 || lastActive() !== since) continue;
    if (performance.now() < since + LONGEST_WORK * slowness && isWorking(await view.processIds())) {
      await timetable.sleep(10);
      continue;
    }
    await view.look();
    if (lastActive() === since) return;
  }
  throw new NotObservable("the page never comes to rest");
}
