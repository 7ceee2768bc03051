import { definePatch } from "../../agent/patch.ts";
import { oldClearTypes } from "./old-clear-types.ts";

function parseItems(header: string): ({ types?: unknown } | null)[] {
  try {
    return JSON.parse(`[${header}]`);
  } catch {
    return [];
  }
}

export default definePatch({
  id: "clear-site-data-json",
  summary: 'Clear Site Data before a430ebe (March 2017): the header is JSON, such as {"types":["cookies"]}',
  algorithms: () => ({
    extractClearSiteDataValues(ua, header) {
      const names = parseItems(header).flatMap((item) => (Array.isArray(item?.types) ? item.types : []));
      if (names.length === 0) ua.warn("proposal", `Clear-Site-Data names no types in JSON: ${header}`);
      return oldClearTypes(ua, names);
    },
  }),
});
