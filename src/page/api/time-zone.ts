import { getOrCreate } from "../../infra/lists.ts";

const DAY = 86_400_000;
const MAX_TIME = 8.64e15;

/** Making one takes far longer than using it. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** A time zone's rules. A wall time is what its clocks show, counted as if that were UTC. */
export class TimeZone {
  readonly #id: string;

  constructor(id: string) {
    this.#id = id;
  }

  /** How many milliseconds its clocks are ahead of UTC. */
  offsetAt(time: number): number {
    if (this.#id === "UTC" || Number.isNaN(time)) return 0;
    const name = this.#name(Math.max(-MAX_TIME, Math.min(time, MAX_TIME)), "en-US", "longOffset");
    const [hours = 0, minutes = 0, seconds = 0] = name.match(/\d+/g)?.map(Number) ?? [];
    return (/^GMT[^+]/.test(name) ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
  }

  /** A wall time that comes twice, or never, has the offset from before the change. https://tc39.es/ecma262/#sec-utc-t */
  toUtc(wall: number): number {
    const [before, after] = [this.offsetAt(wall - DAY), this.offsetAt(wall + DAY)];
    const fits = (offset: number) => this.offsetAt(wall - offset) === offset;
    return wall - (before === after || fits(before) || !fits(after) ? before : after);
  }

  nameAt(time: number, locale: string): string {
    // The default needs no Intl, which is slow to start.
    if (this.#id === "UTC" && locale === "en-US") return "Coordinated Universal Time";
    return this.#name(time, locale, "long");
  }

  #name(time: number, locale: string, timeZoneName: "long" | "longOffset"): string {
    const format = getOrCreate(
      formats,
      `${this.#id} ${locale} ${timeZoneName}`,
      () => new Intl.DateTimeFormat(locale, { timeZone: this.#id, timeZoneName }),
    );
    return format.formatToParts(time).find(({ type }) => type === "timeZoneName")?.value ?? "";
  }
}

const ISO_DATE = /^([+-]\d{6}|\d{4})(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?$/;
const ISO_LOCAL_TIME = /^[+-]?[\d-]+T[\d:.]+$/i;
/** A zone's name after a number, or an offset after a time of day. */
const ZONE = /\d.*(?<![a-z])(utc?|z|gmt|[cemp][ds]t)(?![a-z])|\d:[\d:.]*\s*([ap]m\s*)?(\d+\s+)?[+-]/is;

/** What is in parentheses, which may nest, says nothing. */
function withoutComments(text: string): string {
  let depth = 0;
  return text.replace(/./gs, (character) => {
    if (character === "(") depth++;
    if (depth === 0) return character;
    if (character === ")") depth--;
    return " ";
  });
}

/** `Date.parse`, with text that names no zone read in this one. */
export function parseDate(text: string, zone: TimeZone): number {
  const time = Date.parse(text);
  const bare = withoutComments(text);
  if (Number.isNaN(time) || ISO_DATE.test(text) || ZONE.test(bare)) return time;
  return zone.toUtc(Date.parse(ISO_LOCAL_TIME.test(text) ? `${text}Z` : `${bare} GMT`));
}

/** The parts of a wall time, as `toUTCString` spells them. */
function partsOf(wall: number): { weekday: string; day: string; month: string; year: string; clock: string } {
  const [weekday = "", day = "", month = "", year = "", clock = ""] = new Date(wall)
    .toUTCString()
    .split(/,? /);
  return { weekday, day, month, year, clock };
}

/** https://tc39.es/ecma262/#sec-datestring */
export function dateString(time: number, zone: TimeZone): string {
  const { weekday, day, month, year } = partsOf(time + zone.offsetAt(time));
  return `${weekday} ${month} ${day} ${year}`;
}

/** https://tc39.es/ecma262/#sec-date.prototype.totimestring */
export function timeString(time: number, zone: TimeZone, locale: string): string {
  const offset = zone.offsetAt(time);
  const digits = partsOf(Math.abs(offset)).clock.slice(0, 5).replace(":", "");
  return `${partsOf(time + offset).clock} GMT${offset < 0 ? "-" : "+"}${digits} (${zone.nameAt(time, locale)})`;
}

/** https://html.spec.whatwg.org/multipage/dom.html#dom-document-lastmodified */
export function lastModifiedString(time: number, zone: TimeZone): string {
  return new Date(time + zone.offsetAt(time))
    .toISOString()
    .replace(/^(\d+)-(\d+)-(\d+)T(.{8}).*/, "$2/$3/$1 $4");
}
