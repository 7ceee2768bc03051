import { datadogRum } from "@datadog/browser-rum";

datadogRum.init({
  applicationId: "shop",
  clientToken: "key",
  proxy: "https://log.example/rum",
  sessionSampleRate: 100,
  telemetrySampleRate: 0,
  trackUserInteractions: true,
});
document.querySelector("#buy").addEventListener("click", () => datadogRum.addError(new Error("Sold out")));
