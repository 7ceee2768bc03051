import { expect, it } from "vitest";
import { gives, logOf } from "../play.ts";

gives(
  "an element's size comes from its style, its parent and its content",
  `document.body.innerHTML = '<div style="width: calc(50% - 12px)"><p>a<p>bc <b>def</b><p hidden>g</div><img width=40 height=30><main style="height: 100%">';
   return ["div", "b", "[hidden]", "img", "main"].map((selector) => {
     const element = document.querySelector(selector), { width, height } = element.getBoundingClientRect();
     return [width, height, element.offsetWidth, element.getClientRects().length].join(" ");
   })`,
  ["500 36 500 1", "24 18 24 1", "0 0 0 0", "40 30 40 1", "1024 768 1024 1"],
);

it("a click on a component lands on the control that fills it", async () => {
  const markup = `<my-button><template shadowrootmode=open><style></style><span><button onclick="log('inner')"><slot></slot></button></span></template>Buy</my-button>`;
  expect(await logOf(markup, {}, { click: "my-button" })).toEqual(["inner"]);
});
