/** A median and the quartiles around it. */
export interface Spread {
  readonly low: number;
  readonly median: number;
  readonly high: number;
}

export function spreadOf(values: readonly number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (share: number) => {
    const at = share * (sorted.length - 1);
    return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
  };
  return { low: quantile(0.25), median: quantile(0.5), high: quantile(0.75) };
}

/** Runs of one round are close in time, so their ratio holds while the machine's speed drifts. */
export function ratioByRound(seconds: readonly number[], baseline: readonly number[]): Spread {
  return spreadOf(seconds.map((time, round) => time / baseline[round]));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}
