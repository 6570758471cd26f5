/** Symbolic intervals with a stride, over the mathematical integers: the SymBoxes of GreenArrays, section 4.3. */
import { type Bounds, greatest, least } from "./bounds.ts";
import {
  type Context,
  ceilingOf,
  combine,
  constantLimit,
  implies,
  joinLimits,
  keepMaxima,
  type Limit,
  limit,
  type Maximum,
  mapLimit,
  operandsOf,
  sumIsAtMostZero,
} from "./limits.ts";
import * as poly from "./polynomial.ts";

/** Never empty: an operation that may leave nothing gives `undefined`. */
export interface Interval {
  readonly above: Limit;
  /** A limit of the negation. */
  readonly below: Limit;
  /** Each member is a multiple of this away from the two constant ends. It is 0 if they are equal. */
  readonly stride: bigint;
  /** The one member, where that is known and is no constant. */
  readonly exact?: poly.Polynomial | undefined;
}

export type End = "above" | "below";

const DEGREE_LIMIT = 3;
const TERM_LIMIT = 8;
const PAIRINGS = [
  ["maxima", "maxima"],
  ["maxima", "exact"],
  ["exact", "maxima"],
  ["maxima", "constant"],
  ["constant", "maxima"],
  ["exact", "constant"],
  ["constant", "exact"],
] as const;

export function between({ low, high }: Bounds, exact?: poly.Polynomial): Interval {
  return { above: constantLimit(high), below: constantLimit(-low), stride: low === high ? 0n : 1n, exact };
}

export function only(value: bigint): Interval {
  return between({ low: value, high: value });
}

export function lowOf({ below }: Interval): bigint {
  return -below.constant;
}

export function highOf({ above }: Interval): bigint {
  return above.constant;
}

export function liesIn(interval: Interval, { low, high }: Bounds): boolean {
  return low <= lowOf(interval) && highOf(interval) <= high;
}

/** One end, with the exact value among its bounds. */
export function endOf(interval: Interval, end: End): Limit {
  const { exact, [end]: own } = interval;
  if (!exact) return own;
  return { constant: own.constant, maxima: [...own.maxima, [end === "above" ? exact : poly.negate(exact)]] };
}

function make(above: Limit, below: Limit, stride: bigint, exact?: poly.Polynomial): Interval {
  if (exact && poly.isConstant(exact)) return only(exact.constant);
  if (above.constant === -below.constant) return { above, below, stride: 0n, exact };
  const isSmall = exact && exact.terms.length <= TERM_LIMIT && poly.degree(exact) <= DEGREE_LIMIT;
  return { above, below, stride, exact: isSmall ? exact : undefined };
}

function exactOf(interval: Interval): poly.Polynomial | undefined {
  return interval.stride === 0n ? poly.number(highOf(interval)) : interval.exact;
}

export function negate({ above, below, stride, exact }: Interval): Interval {
  return { above: below, below: above, stride, exact: exact && poly.negate(exact) };
}

export function shift(interval: Interval, amount: bigint): Interval {
  if (amount === 0n) return interval;
  const { above, below, stride, exact } = interval;
  const move = (end: Limit, by: bigint): Limit => mapLimit(end, end.constant + by, (p) => poly.plus(p, by));
  return { above: move(above, amount), below: move(below, -amount), stride, exact: exact && poly.plus(exact, amount) };
}

export function scale(interval: Interval, times: bigint): Interval {
  if (times === 1n) return interval;
  if (times <= 0n) return times === 0n ? only(0n) : scale(negate(interval), -times);
  const { above, below, stride, exact } = interval;
  const stretch = (end: Limit): Limit => mapLimit(end, end.constant * times, (p) => poly.scale(p, times));
  return make(stretch(above), stretch(below), stride * times, exact && poly.scale(exact, times));
}

/**
 * The bounds on one end of an operation that grows with both operands, other than its exact value. A constant forgets
 * how its operand relates to others, so the bounds that take one come last.
 */
function grow(a: Interval, b: Interval, end: End, operation: typeof poly.add): Maximum[] {
  const [left, right] = [a, b].map((it) => ({
    maxima: it[end].maxima,
    exact: it.exact ? endOf(it, end).maxima.slice(-1) : [],
    constant: operandsOf(constantLimit(it[end].constant)),
  }));
  return PAIRINGS.flatMap(([first, second]) => combine(left[first], right[second], operation));
}

function isNumeric({ above, below, exact }: Interval): boolean {
  return !exact && above.maxima.length === 0 && below.maxima.length === 0;
}

export function add(a: Interval, b: Interval): Interval {
  if (b.stride === 0n && isNumeric(b)) return shift(a, highOf(b));
  if (a.stride === 0n && isNumeric(a)) return shift(b, highOf(a));
  const [left, right] = [exactOf(a), exactOf(b)];
  const sum = left && right && poly.add(left, right);
  const end = (which: End): Limit => {
    const constant = a[which].constant + b[which].constant;
    return isNumeric(a) && isNumeric(b) ? constantLimit(constant) : limit(constant, grow(a, b, which, poly.add));
  };
  const whole = between({ low: lowOf(a) + lowOf(b), high: highOf(a) + highOf(b) });
  const stride = poly.gcd(a.stride, b.stride);
  const exact = make(whole.above, whole.below, stride, sum);
  // Symbols that cancel leave the constants out of step with the stride, which `cap` mends.
  return cap(cap(exact, "above", end("above")) ?? exact, "below", end("below")) ?? exact;
}

export function subtract(a: Interval, b: Interval): Interval {
  return add(a, negate(b));
}

/** Symbolic bounds carry over only where neither factor is negative, since a product then grows with both. */
export function multiply(a: Interval, b: Interval): Interval {
  if (b.stride === 0n) return scale(a, highOf(b));
  if (a.stride === 0n) return scale(b, highOf(a));
  const corners = [lowOf(a), highOf(a)].flatMap((x) => [x * lowOf(b), x * highOf(b)]);
  const { above, below } = between({ low: least(...corners), high: greatest(...corners) });
  const stride = poly.gcd(poly.gcd(a.stride * b.stride, a.stride * lowOf(b)), b.stride * lowOf(a));
  const product = make(above, below, stride, a.exact && b.exact && poly.multiply(a.exact, b.exact));
  if (lowOf(a) < 0n || lowOf(b) < 0n) return product;
  const maxima = grow(a, b, "above", poly.multiply).filter((it) => it.every((p) => poly.degree(p) <= DEGREE_LIMIT));
  return cap(product, "above", limit(above.constant, maxima)) ?? product;
}

/** `floor(interval / divisor)`, for a positive divisor. `quotient` does the same to a polynomial. */
export function divide(
  interval: Interval,
  divisor: bigint,
  quotient: (p: poly.Polynomial, divisor: bigint) => poly.Polynomial,
): Interval {
  const { above, below, stride, exact } = interval;
  const over = (p: poly.Polynomial): poly.Polynomial => quotient(p, divisor);
  const divided = make(
    mapLimit(above, poly.floorDivide(above.constant, divisor), over),
    mapLimit(below, -poly.floorDivide(-below.constant, divisor), (p) => poly.negate(over(poly.negate(p)))),
    stride % divisor === 0n ? stride / divisor : 1n,
    exact && over(exact),
  );
  return lowOf(interval) < 0n ? divided : (cap(divided, "above", endOf(interval, "above")) ?? divided);
}

/** The members that are within one more limit, which is rounded to the stride where its terms are multiples of that. */
export function cap(interval: Interval, end: End, added: Limit): Interval | undefined {
  const { [end]: own, [end === "above" ? "below" : "above"]: other, stride, exact } = interval;
  if (added.constant >= own.constant && added.maxima.length === 0) return interval;
  const round = (constant: bigint): bigint =>
    stride > 1n ? own.constant + poly.floorDivide(constant - own.constant, stride) * stride : constant;
  const rounded = mapLimit(added, round(added.constant), (p) =>
    stride > 1n && poly.content(p) % stride === 0n ? { ...p, constant: round(p.constant) } : p,
  );
  const capped = limit(least(own.constant, rounded.constant), [...rounded.maxima, ...own.maxima]);
  if (capped.constant < -other.constant) return undefined;
  return end === "above" ? make(capped, other, stride, exact) : make(other, capped, stride, exact);
}

/** The members of `a` that are at most some member of `b`, plus `slack`. */
export function atMost(a: Interval, b: Interval, slack = 0n): Interval | undefined {
  return cap(a, "above", endOf(shift(b, slack), "above"));
}

/** The members of `a` that are at least some member of `b`, plus `slack`. */
export function atLeast(a: Interval, b: Interval, slack = 0n): Interval | undefined {
  return cap(a, "below", endOf(shift(b, slack), "below"));
}

/** Whether each member of `a` is at most each member of `b`. */
export function isAtMost(a: Interval, b: Interval, context: Context): boolean {
  return sumIsAtMostZero(endOf(a, "above"), endOf(b, "below"), context);
}

/** Brings the constant ends in as far as the symbolic ones allow. */
export function tighten(interval: Interval, context: Context): Interval {
  const pull = (it: Interval, end: End): Interval =>
    cap(it, end, constantLimit(ceilingOf(endOf(it, end), context))) ?? it;
  return isNumeric(interval) ? interval : pull(pull(interval, "above"), "below");
}

/** Forgets the bounds that `keep` refuses. */
export function restrict(interval: Interval, keep: (p: poly.Polynomial) => boolean): Interval {
  if (isNumeric(interval)) return interval;
  const { above, below, stride, exact } = interval;
  const kept = (end: Limit): Limit => keepMaxima(end, (maximum) => maximum.every(keep));
  return { above: kept(above), below: kept(below), stride, exact: exact && keep(exact) ? exact : undefined };
}

function sharedExact(a: Interval, b: Interval): poly.Polynomial | undefined {
  return a.exact && b.exact && poly.equal(a.exact, b.exact) ? a.exact : undefined;
}

function sharedStride(a: Interval, b: Interval): bigint {
  return poly.gcd(poly.gcd(a.stride, b.stride), lowOf(a) - lowOf(b));
}

export function join(a: Interval, b: Interval, context: Context): Interval {
  const exact = sharedExact(a, b);
  const end = (which: End): Limit => {
    if (isNumeric(a) && isNumeric(b)) return constantLimit(greatest(a[which].constant, b[which].constant));
    return exact ? joinLimits(a[which], b[which], context) : joinLimits(endOf(a, which), endOf(b, which), context);
  };
  return make(end("above"), end("below"), sharedStride(a, b), exact);
}

export function includes(large: Interval, small: Interval, context: Context): boolean {
  const holds = (end: End): boolean =>
    small[end].constant <= large[end].constant &&
    large[end].maxima.every((maximum) => implies(endOf(small, end), maximum, context));
  const isAlike = sharedStride(large, small) === large.stride && sharedExact(large, small) === large.exact;
  return isAlike && holds("above") && holds("below");
}

/**
 * Includes both. It keeps those symbolic bounds of `old` that still hold, and moves a constant end that does not to the
 * next of the landmarks. Past the last of them it gives up.
 */
export function widen(
  old: Interval,
  next: Interval,
  landmarks: readonly bigint[],
  context: Context,
): Interval | undefined {
  const stride = sharedStride(old, next);
  const end = (which: End): Limit | undefined => {
    const { maxima } = keepMaxima(old[which], (maximum) => implies(endOf(next, which), maximum, context));
    const reached = next[which].constant;
    if (reached <= old[which].constant) return { constant: old[which].constant, maxima };
    const beyond = landmarks.map((it) => (which === "above" ? it : -it)).filter((it) => it >= reached);
    if (beyond.length === 0) return undefined;
    return { constant: reached + poly.floorDivide(least(...beyond) - reached, stride) * stride, maxima };
  };
  const [above, below] = [end("above"), end("below")];
  return above && below && make(above, below, stride, sharedExact(old, next));
}

export function evaluate(p: poly.Polynomial, intervalOf: (name: poly.Sym) => Interval): Interval {
  const terms = p.terms.map(({ coefficient, factors }) => scale(factors.map(intervalOf).reduce(multiply), coefficient));
  return terms.reduce(add, only(p.constant));
}
