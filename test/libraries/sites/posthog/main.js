import posthog from "posthog-js";

// PostHog sends nothing from a browser that a program drives, unless it is told to.
posthog.init("key", { api_host: "https://log.example", opt_out_useragent_filter: true });
document.querySelector("#buy").addEventListener("click", () => posthog.capture("bought"));
