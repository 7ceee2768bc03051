import { epoch } from "../../agent/clock.ts";
import { HeaderList } from "../../infra/header-list.ts";

/** More seconds than the steps of a scenario take in a browser. */
const LEEWAY = 50;
const MAX_AGE = /(?<=\bmax-age=)\d+/i;

/**
 * Steps take real time, so a short lifetime could end between two of them. One that outlasts the whole scenario,
 * whose `duration` is in milliseconds, is made long enough to do that in a browser too.
 */
export function withLeeway(headers: HeaderList, duration: number): HeaderList {
  const stretch = (seconds: string, spent = 0) => {
    const spare = Number(seconds) - spent - duration / 1000;
    return spare > 0 && spare < LEEWAY ? String(Number(seconds) + LEEWAY) : seconds;
  };
  const age = Number(headers.get("age")) || 0;
  const postpone = (expires: string) => {
    const date = Date.parse(headers.get("date") ?? "") || epoch;
    const seconds = String((Date.parse(expires) - date) / 1000);
    const stretched = stretch(seconds, Math.max(age, (epoch - date) / 1000));
    return stretched === seconds ? expires : new Date(date + Number(stretched) * 1000).toUTCString();
  };
  return HeaderList.from(
    headers.all.map(({ key, name, value }) => {
      if (key === "access-control-max-age") return [name, value.replace(/^\d+$/, (all) => stretch(all))];
      if (key === "expires") return [name, postpone(value)];
      if (key !== "cache-control") return [name, value];
      const fresh = value.replace(MAX_AGE, (seconds) => stretch(seconds, age));
      const overdue = age - Number(MAX_AGE.exec(fresh)?.[0] ?? 0);
      return [
        name,
        fresh.replace(/(?<=\bstale-while-revalidate=)\d+/i, (seconds) => stretch(seconds, overdue)),
      ];
    }),
  );
}
