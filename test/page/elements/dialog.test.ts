import { expect, it } from "vitest";
import { gives, logOf } from "../play.ts";

const DIALOG = `<button id=opener commandfor=d command=show-modal></button>
  <dialog id=d><form method=dialog><button id=yes value=agreed></button></form></dialog>
  <script>for (const type of ["beforetoggle", "toggle", "cancel", "close"]) d.addEventListener(type, (event) => log(type + " " + (event.newState ?? d.returnValue)))</script>`;

it("a dialog opens, takes the focus, and is closed by its form with the button's value", async () => {
  const check = { eval: `[document.activeElement.id, d.matches(":modal")]`, returns: ["yes", true] };
  expect(await logOf(DIALOG, {}, { click: "#opener" }, check, { click: "#yes" })).toEqual([
    "beforetoggle open",
    "toggle open",
    "beforetoggle closed",
    "toggle closed",
    "close agreed",
  ]);
});

it("Escape asks a modal dialog to close, which it may refuse", async () => {
  const refuseOnce = `d.showModal(); d.addEventListener("cancel", (event) => event.preventDefault(), { once: true })`;
  const log = await logOf(DIALOG, {}, { eval: refuseOnce }, { key: "Escape" }, { key: "Escape" });
  expect(log.filter((line) => !line.includes("toggle"))).toEqual(["cancel ", "cancel ", "close "]);
});

gives(
  "a dialog cannot be shown in both ways, or modally outside the document",
  `const dialog = document.createElement("dialog"), outside = thrown(() => dialog.showModal());
   dialog.show();
   return [outside, dialog.open, thrown(() => dialog.showModal())]`,
  ["InvalidStateError", true, "InvalidStateError"],
);

gives(
  "a popover is hidden until its button shows it, and gives way to the next",
  `document.body.innerHTML = "<button popovertarget=a></button><p id=a popover></p><p id=b popover></p>";
   const seen = [a.checkVisibility()];
   document.querySelector("button").click();
   seen.push(a.checkVisibility());
   b.showPopover();
   return [...seen, document.querySelector(":popover-open").id]`,
  [false, true, "b"],
);
