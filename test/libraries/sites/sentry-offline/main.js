import { captureException, init, makeBrowserOfflineTransport, makeFetchTransport } from "@sentry/browser";

init({
  dsn: "https://key@log.example/1",
  transport: makeBrowserOfflineTransport(makeFetchTransport),
  transportOptions: { flushAtStartup: true },
  sendClientReports: false,
});
document.querySelector("#buy").addEventListener("click", () => captureException(new Error("Sold out")));
