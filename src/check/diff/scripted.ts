// Cases with scripts need jsdom, and cost tens of times as much as the others. So they start once the easy
// differences would have shown, and thin out when they have had their turn.
const FIRST = 400;
const THINNER_FROM = 1200;

export function isScripted(index: number): boolean {
  return index >= FIRST && index % (index < THINNER_FROM ? 8 : 64) === 0;
}
