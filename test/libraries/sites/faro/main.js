import { initializeFaro } from "@grafana/faro-web-sdk";

const { api } = initializeFaro({
  url: "https://log.example/collect",
  app: { name: "shop", version: "1.0.0" },
});
document.querySelector("#buy").addEventListener("click", () => api.pushEvent("bought"));
