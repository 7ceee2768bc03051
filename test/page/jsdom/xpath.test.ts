import { gives } from "../play.ts";

gives(
  "XPath needs no result type, and refuses one that does not exist",
  `const expression = new XPathEvaluator().createExpression("//p");
  return [expression.evaluate(document).iterateNext().id, document.evaluate("count(//p)", document).numberValue,
    thrown(() => expression.evaluate(document, 99))]`,
  ["one", 1, "NotSupportedError"],
  { "/": "<p id=one>" },
);

gives(
  "XPath's errors are the page's own, with none of our frames",
  `return [() => document.evaluate("//[", document), () => document.evaluate("//p", document).numberValue].map((steps) => {
    try { steps() } catch (error) { return [error.name, error instanceof Error, error.stack.includes("node_modules")] }
  })`,
  [
    ["SyntaxError", true, false],
    ["TypeError", true, false],
  ],
);
