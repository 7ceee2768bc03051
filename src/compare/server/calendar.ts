import { HeaderList } from "../../infra/header-list.ts";

const DATED = new Set(["date", "expires", "last-modified", "set-cookie"]);
const HTTP_DATE = /\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT/g;

/** A scenario begins on the model's date and a browser lives on today's, so dates are moved on the way between. */
export class Calendar {
  readonly #shift: number;
  readonly #originals = new Map<string, string>();

  constructor(epoch: number) {
    this.#shift = Math.ceil(Date.now() / 1000) * 1000 - epoch;
  }

  forBrowser(headers: HeaderList): HeaderList {
    const move = (text: string) => {
      const moved = new Date(Date.parse(text) + this.#shift);
      if (Number.isNaN(moved.getTime())) return text;
      this.#originals.set(moved.toUTCString(), text);
      return moved.toUTCString();
    };
    return HeaderList.from(
      headers.all.map(({ key, name, value }) => [
        name,
        DATED.has(key) ? value.replace(HTTP_DATE, move) : value,
      ]),
    );
  }

  fromBrowser(headers: HeaderList): HeaderList {
    return HeaderList.from(headers.all.map(({ name, value }) => [name, this.#originals.get(value) ?? value]));
  }
}
