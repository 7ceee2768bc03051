import type { QuotaHolder } from "../fetch/deferred/records.ts";
import { formatNumber } from "../infra/numbers.ts";

const MOST_ROWS = 40;

function describePool({ name, control, charged, grant, pool }: QuotaHolder): (string | false)[] {
  return [
    control === name ? `${formatNumber(pool)} left in its pool` : `shares the pool of ${control}`,
    grant !== "none" && `has a ${grant} grant`,
    charged > 0 && `takes ${formatNumber(charged)} from its parent`,
  ];
}

function describeHolder(holder: QuotaHolder, hasPools: boolean): string {
  return [
    ...(hasPools ? describePool(holder) : [`has ${formatNumber(holder.pool)} free`]),
    ...holder.pending.map(([origin, bytes]) => `holds ${formatNumber(bytes)} for ${origin}`),
  ]
    .filter(Boolean)
    .join("; ");
}

/** A tab's frame tree, a line for each document, with the deferred-fetch bytes that it has and holds. */
export function describeQuota(holders: readonly QuotaHolder[], hasPools = true): string[] {
  const shown = holders.slice(0, MOST_ROWS);
  const labels = shown.map(({ name, depth, origin }) => `${"  ".repeat(depth)}${name} (${origin})`);
  const width = Math.max(...labels.map(({ length }) => length));
  const rows = shown.map(
    (holder, index) => `${labels[index]?.padEnd(width)}  ${describeHolder(holder, hasPools)}`,
  );
  return holders.length > MOST_ROWS ? [...rows, `and ${holders.length - MOST_ROWS} more frames`] : rows;
}
