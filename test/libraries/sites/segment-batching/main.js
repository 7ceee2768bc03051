import { AnalyticsBrowser } from "@segment/analytics-next";

const analytics = AnalyticsBrowser.load(
  { writeKey: "key", cdnSettings: { integrations: { "Segment.io": { apiKey: "key" } } } },
  { integrations: { "Segment.io": { deliveryStrategy: { strategy: "batching" } } } },
);
void analytics.track("Order Completed", { order: 42 });
