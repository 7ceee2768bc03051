import { it } from "vitest";
import { holds } from "../support/scenario.ts";

it("adds a step's element to a document of which nothing has been parsed", async () => {
  await holds(
    `link: /1
    release: https://a.example/
    eval: '[document.links.length, document.querySelectorAll("p").length]', returns: [1, 1]`,
    "routes: { https://a.example/: { holdAfter: 0, body: <p>text } }",
  );
});
