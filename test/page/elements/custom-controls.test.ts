import { expect, it } from "vitest";
import { requestsOf } from "../play.ts";

it("a custom control keeps its form from being sent until it is valid, and then adds its value", async () => {
  const markup = `<form action=/rate><input name=item value=kettle><star-rating name=stars></star-rating><button></button></form><script>
    customElements.define("star-rating", class extends HTMLElement {
      static formAssociated = true;
      internals = this.attachInternals();
      connectedCallback() {
        this.internals.setValidity({ valueMissing: true }, "Rate it");
        this.onclick = () => (this.internals.setValidity({}), this.internals.setFormValue("5"));
      }
    })</script>`;
  const steps = [{ click: "button" }, { click: "star-rating" }, { click: "button" }];
  expect((await requestsOf(markup, {}, ...steps)).map(({ url }) => url)).toEqual([
    "/rate?item=kettle&stars=5",
  ]);
});
