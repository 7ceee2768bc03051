import { browserTracingIntegration, captureException, init } from "@sentry/browser";

init({
  dsn: "https://key@log.example/1",
  release: "1.0.0",
  integrations: [browserTracingIntegration()],
  tracesSampleRate: 1,
});
document.querySelector("#buy").addEventListener("click", () => captureException(new Error("Sold out")));
