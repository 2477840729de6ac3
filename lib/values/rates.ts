// Amounts at a rate and in proportion, exact to the cent.

/** Rates are whole parts per million, so that 7.25% is exact. */
export const RATE_SCALE = 1_000_000;

export function rateFromPercent(percent: number): number {
  return Math.round(percent * (RATE_SCALE / 100));
}

export function formatRate(rate: number): string {
  return `${rate / (RATE_SCALE / 100)}%`;
}

/** The wages that bear this contribution, rounded half away from zero. */
export function wagesFor(contribution: number, rate: number): number {
  const wages = Number((BigInt(Math.abs(contribution)) * BigInt(2 * RATE_SCALE) + BigInt(rate)) / BigInt(2 * rate));
  return contribution < 0 ? 0 - wages : wages;
}

/** An amount at a rate, rounded half away from zero, so that a reversal takes back exactly what its payment gave. */
export function atRate(cents: number, rate: number): number {
  // Whole millions are taken out first, which keeps every product exact in a double.
  const rest = Math.abs(cents) % RATE_SCALE;
  const result =
    ((Math.abs(cents) - rest) / RATE_SCALE) * rate + Math.floor((rest * rate + RATE_SCALE / 2) / RATE_SCALE);
  return cents < 0 ? 0 - result : result;
}

/** The product of `a` and `b` over `divisor`, rounded down, and the remainder. */
function divideProduct(a: number, b: number, divisor: number): [quotient: number, remainder: number] {
  if (Math.abs(a * b) + divisor <= Number.MAX_SAFE_INTEGER) {
    const remainder = (((a * b) % divisor) + divisor) % divisor;
    return [(a * b - remainder) / divisor + 0, remainder];
  }
  const [product, by] = [BigInt(a) * BigInt(b), BigInt(divisor)];
  const remainder = ((product % by) + by) % by;
  return [Number((product - remainder) / by), Number(remainder)];
}

/** Shares a total in proportion to weights, which must not sum to zero. Spare cents go to the largest remainders. */
export function shareCents(total: number, weights: readonly number[]): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  const shares: number[] = [];
  const remainders: number[] = [];
  let left = Math.abs(total);
  for (const weight of weights) {
    const [share, remainder] = divideProduct(Math.abs(total), sum < 0 ? -weight : weight, Math.abs(sum));
    shares.push(share);
    remainders.push(remainder);
    left -= share;
  }
  const byRemainder = weights.map((_, index) => index).sort((a, b) => remainders[b] - remainders[a] || a - b);
  for (const index of byRemainder.slice(0, left)) shares[index]++;
  return total < 0 ? shares.map((share) => 0 - share) : shares;
}
