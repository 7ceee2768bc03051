import { Arbitrary, type Random as Source, Stream, sample, Value } from "fast-check";

/** Draws from fast-check's generator of random numbers. */
export class Random {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return this.#source.nextInt(least, most);
  }

  chance(probability: number): boolean {
    return this.#source.nextInt(0, 0xffff) < probability * 0x10000;
  }

  /** Undefined only for an empty list. */
  any<Item>(items: readonly Item[]): Item | undefined {
    return items.length <= 1 ? items[0] : items[this.between(0, items.length - 1)];
  }

  pick<const Item>(items: readonly Item[]): Item {
    return this.any(items) as Item;
  }

  /** Like `pick`, but earlier items are likelier: put the usual first and the exotic last. */
  lean<const Item>(items: readonly Item[]): Item {
    return items[this.between(0, this.between(0, items.length - 1))] as Item;
  }

  /** Between `least` and `most` draws. */
  several<Item>(least: number, most: number, draw: () => Item): Item[] {
    const items = [];
    for (let left = this.between(least, most); left > 0; left--) items.push(draw());
    return items;
  }

  /** The limit itself, one less or one more. */
  around(limit: number): number {
    return Math.max(0, limit + this.pick([0, 0, 1, -1]));
  }
}

class Unseeded extends Arbitrary<Random> {
  generate(source: Source): Value<Random> {
    return new Value(new Random(source), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Random {
    return false;
  }

  shrink(): Stream<Value<Random>> {
    return Stream.nil();
  }
}

const unseeded = new Unseeded();

export function seededRandom(seed: number): Random {
  return sample(unseeded, { seed, numRuns: 1 })[0] as Random;
}
