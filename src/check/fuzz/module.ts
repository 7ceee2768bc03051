import { moduleBeside } from "../campaign/search.ts";

/** What a campaign's workers load in order to fuzz. */
export const fuzzModule: string = moduleBeside(import.meta.url, "search");
