import { newTracker, trackPageView, trackStructEvent } from "@snowplow/browser-tracker";

newTracker("shop", "https://log.example", { appId: "shop" });
trackPageView();
document
  .querySelector("#buy")
  .addEventListener("click", () => trackStructEvent({ category: "shop", action: "buy" }));
document.addEventListener("visibilitychange", () =>
  trackStructEvent({ category: "shop", action: document.visibilityState }),
);
