import { definePatch } from "../../agent/patch.ts";
import { splitHeaderValue } from "../../infra/http-syntax.ts";
import { oldClearTypes } from "./old-clear-types.ts";

export default definePatch({
  id: "clear-site-data-tokens",
  summary:
    "Clear Site Data before 0fee6c0 (June 2017): the types are bare words, and a quote voids the header",
  algorithms: () => ({
    extractClearSiteDataValues(ua, header) {
      const words = splitHeaderValue(header).filter((member) => member !== "");
      if (words.every((word) => /^[A-Za-z-]+$/.test(word))) return oldClearTypes(ua, words);
      ua.warn("proposal", `Clear-Site-Data has more than bare words: ${header}`);
      return [];
    },
  }),
});
