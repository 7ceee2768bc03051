import { Workbox } from "workbox-window";
// oxlint-disable-next-line import/default -- Vite builds the script, and gives its URL.
import url from "./sw.js?worker&url";

void new Workbox(url).register();
document.querySelector("#buy").addEventListener("click", () => {
  fetch("/api/orders", { method: "POST", body: "kettle" }).catch(() => (document.title = "Queued"));
});
