/**
 * Symbolic upper bounds with `min` and `max`, kept as a minimum of maxima:
 *
 *     min(4095, n - 2, max(0, m))
 *
 * Each operand of the minimum is a bound by itself, so any may be dropped, and that is how they are kept small.
 * A lower bound of `x` is an upper bound of `-x`.
 */
import { type Bounds, greatest, least } from "./bounds.ts";
import { absolute, add, isConstant, number, type Polynomial, sameTerms, subtract } from "./polynomial.ts";

/** Never empty. */
export type Maximum = readonly Polynomial[];

export interface Limit {
  readonly constant: bigint;
  /** The most useful first. */
  readonly maxima: readonly Maximum[];
}

/** What is known of the symbols at some place, as the bounds that it gives any polynomial. */
export type Context = (p: Polynomial) => Bounds;

const MAXIMA_LIMIT = 4;
const OPERAND_LIMIT = 3;
/** A larger constant comes from the range of a type, and is of no use beside a symbol. */
const MODEST = 2n ** 30n;
const NONE: readonly Maximum[] = [];

export function constantLimit(constant: bigint): Limit {
  return { constant, maxima: NONE };
}

/** The least of them all. */
export function limit(constant: bigint, maxima: readonly Maximum[]): Limit {
  let lowest = constant;
  let kept: Maximum[] = [];
  for (const maximum of maxima.map(withoutLesser)) {
    if (maximum.length === 1 && isConstant(maximum[0])) lowest = least(lowest, maximum[0].constant);
    else if (maximum.length <= OPERAND_LIMIT && !kept.some((other) => isPlainlyUnder(other, maximum))) {
      kept = kept.filter((other) => !isPlainlyUnder(maximum, other));
      kept.push(maximum);
    }
  }
  const isImplied = (maximum: Maximum): boolean => maximum.some((p) => isConstant(p) && p.constant >= lowest);
  return { constant: lowest, maxima: kept.filter((maximum) => !isImplied(maximum)).slice(0, MAXIMA_LIMIT) };
}

function isPlainlyAtMost(p: Polynomial, q: Polynomial): boolean {
  return p.constant <= q.constant && sameTerms(p, q);
}

function isPlainlyUnder(small: Maximum, large: Maximum): boolean {
  return small.every((p) => large.some((q) => isPlainlyAtMost(p, q)));
}

function withoutLesser(maximum: Maximum): Maximum {
  if (maximum.length === 1) return maximum;
  const yields = (p: Polynomial, at: number): boolean =>
    maximum.some((q, other) => isPlainlyAtMost(p, q) && (other < at || p.constant < q.constant));
  return maximum.filter((p, at) => !yields(p, at));
}

/** `change` must not decrease as its argument grows. */
export function mapLimit({ maxima }: Limit, constant: bigint, change: (p: Polynomial) => Polynomial): Limit {
  return { constant, maxima: maxima.length === 0 ? NONE : maxima.map((maximum) => maximum.map(change)) };
}

export function keepMaxima({ constant, maxima }: Limit, keep: (maximum: Maximum) => boolean): Limit {
  return { constant, maxima: maxima.filter(keep) };
}

/** The maxima, and the constant too if it says something that they may not. */
export function operandsOf({ constant, maxima }: Limit): readonly Maximum[] {
  return absolute(constant) < MODEST ? [...maxima, [number(constant)]] : maxima;
}

/** Applies an operation to each pair of bounds. The greatest of its results bounds the operation on the two maxima. */
export function combine(
  first: readonly Maximum[],
  second: readonly Maximum[],
  operation: (p: Polynomial, q: Polynomial) => Polynomial,
): Maximum[] {
  const combined: Maximum[] = [];
  for (const a of first) for (const b of second) combined.push(a.flatMap((p) => b.map((q) => operation(p, q))));
  return combined;
}

/** Whether whatever is within the limit is at most the maximum. */
export function implies({ constant, maxima }: Limit, maximum: Maximum, context: Context): boolean {
  if (maxima.some((own) => isPlainlyUnder(own, maximum))) return true;
  const isUnder = (p: Polynomial): boolean => maximum.some((q) => context(subtract(q, p)).low >= 0n);
  return isUnder(number(constant)) || maxima.some((own) => own.every(isUnder));
}

/** Whether `x + y <= 0` for each `x` and `y` within the two limits. */
export function sumIsAtMostZero(first: Limit, second: Limit, context: Context): boolean {
  if (first.constant + second.constant <= 0n) return true;
  const [left, right] = [first, second].map(({ constant, maxima }) => [...maxima, [number(constant)]]);
  return left.some((a) => right.some((b) => a.every((p) => b.every((q) => context(add(p, q)).high <= 0n))));
}

/** `max(first, second)` */
export function joinLimits(first: Limit, second: Limit, context: Context): Limit {
  const constant = greatest(first.constant, second.constant);
  const shared: Maximum[] = [];
  const [left, right] = [first, second].map((own, side) =>
    operandsOf(own).filter((maximum) => {
      const holdsForBoth = !isConstant(maximum[0]) && implies(side === 0 ? second : first, maximum, context);
      if (holdsForBoth) shared.push(maximum);
      return !holdsForBoth;
    }),
  );
  const unions = shared.length > 0 ? [] : left.flatMap((a) => right.map((b) => [...a, ...b]));
  return limit(constant, [...shared, ...unions]);
}

/** The least number that the limit is known not to exceed. */
export function ceilingOf({ constant, maxima }: Limit, context: Context): bigint {
  return least(constant, ...maxima.map((maximum) => greatest(...maximum.map((p) => context(p).high))));
}
