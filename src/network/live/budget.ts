import { LimitExceeded } from "../../agent/errors.ts";
import type { WireRequest } from "../../agent/network.ts";
import { formatNumber } from "../../infra/numbers.ts";
import { quote } from "../../scenario/bad-input.ts";
import { isSafeMethod } from "../../storage/cache-policy.ts";

/** How many real requests one scenario may make. */
export interface Budget {
  readonly all: number;
  /** Of those, how many may have a method that changes things. */
  readonly unsafe: number;
  /** Whether all of a command's runs spend it together. */
  readonly isShared?: boolean | undefined;
}

export const defaultBudget: Budget = { all: 2000, unsafe: 200 };

/** Counts one scenario's real requests. */
export class Spending {
  readonly #budget: Budget;
  #all = 0;
  #unsafe = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Throws `LimitExceeded` if the request must not be sent. */
  charge({ method, url }: WireRequest, what: string = method): void {
    const { all, unsafe, isShared } = this.#budget;
    const shared = isShared ? ", which all the runs share," : "";
    const refuse = (budget: string, flag: string) =>
      new LimitExceeded(
        `The budget of ${budget}${shared} is used up, so ${what} ${quote(url.href)} was not sent. ` +
          `If a page sends without end, give that URL a route or wait less; otherwise raise ${flag}`,
      );
    if (!isSafeMethod(method) && ++this.#unsafe > unsafe)
      throw refuse(`${formatNumber(unsafe)} real requests with unsafe methods`, "--live-unsafe-budget");
    if (++this.#all > all) throw refuse(`${formatNumber(all)} real requests`, "--live-budget");
  }
}
