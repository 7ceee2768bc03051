import "@shoelace-style/shoelace/dist/themes/light.css";
import "@shoelace-style/shoelace/dist/components/button/button.js";
import "@shoelace-style/shoelace/dist/components/dialog/dialog.js";
import "@shoelace-style/shoelace/dist/components/icon/icon.js";
import "@shoelace-style/shoelace/dist/components/input/input.js";
import { setBasePath } from "@shoelace-style/shoelace/dist/utilities/base-path.js";

setBasePath("/shoelace");
const dialog = document.querySelector("sl-dialog");
document.querySelector("#open").addEventListener("click", () => dialog.show());
for (const type of ["sl-after-show", "sl-after-hide"])
  dialog.addEventListener(type, () => navigator.sendBeacon("/api/events", type));
document.querySelector("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  await fetch("/api/events", { method: "POST", body: new URLSearchParams(new FormData(event.target)) });
  await dialog.hide();
});
