import { AnalyticsBrowser } from "@segment/analytics-next";

const analytics = AnalyticsBrowser.load({ writeKey: "key", cdnURL: "https://cdn.example" });
void analytics.page();
document.querySelector("#buy").addEventListener("click", () => analytics.track("Bought"));
