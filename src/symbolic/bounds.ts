import type { Polynomial, Sym } from "./polynomial.ts";

/** A range of integers, with both ends included. */
export interface Bounds {
  readonly low: bigint;
  readonly high: bigint;
}

export function least(...values: bigint[]): bigint {
  return values.reduce((a, b) => (b < a ? b : a));
}

export function greatest(...values: bigint[]): bigint {
  return values.reduce((a, b) => (b > a ? b : a));
}

/** Interval arithmetic, term by term. */
export function boundsOf(p: Polynomial, boundsOfSymbol: (name: Sym) => Bounds): Bounds {
  let low = p.constant;
  let high = p.constant;
  for (const { coefficient, factors } of p.terms) {
    let product = boundsOfSymbol(factors[0]);
    for (let at = 1; at < factors.length; at++) product = times(product, boundsOfSymbol(factors[at]));
    low += coefficient * (coefficient > 0n ? product.low : product.high);
    high += coefficient * (coefficient > 0n ? product.high : product.low);
  }
  return { low, high };
}

function times(a: Bounds, b: Bounds): Bounds {
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return { low: least(...corners), high: greatest(...corners) };
}
