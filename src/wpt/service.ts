import { urlOf } from "../infra/url.ts";
import { createStyle } from "../report/style.ts";
import type { Service } from "../runner/isolation/serve.ts";
import { loadPages } from "../runner/pages.ts";
import { Runner } from "../runner/runner.ts";
import type { WptTest } from "./discovery.ts";
import { type HarnessResult, WptRunner } from "./runner.ts";
import { WptServer } from "./server.ts";

export interface WptSetup {
  readonly server: string;
  readonly spec: string[] | undefined;
  /** Whether each result has a trace. */
  readonly trace: false | { readonly hasColor: boolean };
}

export interface WptTasks {
  run(test: WptTest): HarnessResult;
}

/** Runs tests in a worker process. */
export const wptService: Service<WptSetup, WptTasks> = async ({ server, spec, trace }) => {
  const models = new Runner();
  const model = models.model(await models.patches.loadAll(spec));
  await loadPages();
  const runner = new WptRunner(await WptServer.connect(urlOf(server).origin), model);
  return { run: (test) => runner.run(test, trace && createStyle(trace.hasColor)) };
};
