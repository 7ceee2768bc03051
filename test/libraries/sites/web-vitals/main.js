import { onCLS, onFCP, onINP, onLCP, onTTFB } from "web-vitals";

for (const on of [onCLS, onFCP, onINP, onLCP, onTTFB])
  on(({ name, navigationType }) =>
    navigator.sendBeacon("https://log.example/vitals", `${name} ${navigationType}`),
  );
