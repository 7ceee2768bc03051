import { gives } from "../play.ts";

gives(
  "CSS.escape makes an identifier of any text",
  String.raw`return ["a b.c", "1a2", "-1", "-", "--x", "é\0\n"].map(CSS.escape)`,
  ["a\\ b\\.c", "\\31 a2", "-\\31 ", "\\-", "--x", "é\uFFFD\\a "],
);

const CONDITIONS = {
  "display: grid": true,
  "(color: nonsense)": false,
  "(display: flex) and (not (nonsense: 1))": true,
  "(nonsense: 1) or (color: rgb(0 0 0))": true,
  "(color: red) and (color: red) or (color: red)": false,
  "selector(a > b)": true,
  "selector(>>)": false,
  "((color: red)": false,
  "": false,
};

gives(
  "CSS.supports takes a declaration or a condition",
  `return [CSS.supports("--mine", "1"), ...${JSON.stringify(Object.keys(CONDITIONS))}.map((text) => CSS.supports(text))]`,
  [true, ...Object.values(CONDITIONS)],
);
