import { extname } from "node:path";
import type { CreateSearch } from "../check/campaign/search.ts";

/** Workers run the command itself, since its bundle loads several times as fast as the modules do. */
export const program = new URL(`./main${extname(import.meta.url)}`, import.meta.url).href;

async function serving({ createSearch }: { createSearch: CreateSearch }) {
  return (await import("../check/campaign/service.ts")).searchService(createSearch);
}

const services = {
  scenarios: async () => (await import("./running/service.ts")).scenarioService,
  fuzz: async () => serving(await import("../check/fuzz/search.ts")),
  wpt: async () => (await import("../wpt/service.ts")).wptService,
  diff: async () => serving(await import("../check/diff/search.ts")),
  interop: async () => serving(await import("../compare/interop/search.ts")),
};

export type ServiceName = keyof typeof services;

/** The command as a worker runs it. */
export async function serveCommand(): Promise<void> {
  await (await import("../runner/isolation/serve.ts")).serve(services);
}
