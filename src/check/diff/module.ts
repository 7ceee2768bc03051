import { moduleBeside } from "../campaign/search.ts";

/** What a campaign's workers load in order to search for differences. */
export const diffModule: string = moduleBeside(import.meta.url, "search");
