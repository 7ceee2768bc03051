import { gives } from "../play.ts";

const QUERIES = {
  "(min-width: 48em) and (max-width: 1024px)": true,
  "(width > 1024px)": false,
  "((orientation: portrait) or (hover))": true,
  "not print": true,
  "not all and (min-resolution: .001dpcm)": false,
  "not (nonsense)": false,
  "(min-aspect-ratio: 16/9)": false,
  "only screen and (-webkit-min-device-pixel-ratio: 1)": true,
};

gives(
  "media queries describe a desktop's screen",
  `return Object.fromEntries(${JSON.stringify(Object.keys(QUERIES))}.map((query) => [query, matchMedia(query).matches]))`,
  QUERIES,
);
