import { gives } from "../play.ts";

gives(
  "XPath needs no result type, and refuses one that does not exist",
  `const expression = new XPathEvaluator().createExpression("//p");
  return [expression.evaluate(document).iterateNext().id, document.evaluate("count(//p)", document).numberValue,
    thrown(() => expression.evaluate(document, 99))]`,
  ["one", 1, "NotSupportedError"],
  { "/": "<p id=one>" },
);
