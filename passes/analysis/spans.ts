/** The stretches of memory that a loop's guards range over, in terms of values that are set before it. */
import type { Guard } from "../../src/asan/guards.ts";
import type { Region } from "../../src/checker/proof.ts";
import {
  absolute,
  add,
  isConstant,
  type Polynomial,
  part,
  plus,
  sameTerms,
  subtract,
  termsKey,
  wrap,
} from "../../src/symbolic/polynomial.ts";
import { lowerBound, upperBound } from "./prover/estimate.ts";
import type { Point } from "./prover/points.ts";
import type { Prover } from "./prover/prover.ts";

/** An estimate: that the region holds the guards is yet to be proved. */
export interface Span {
  readonly region: Region;
  readonly guards: readonly Guard[];
}

/** From `base + low` up to, and not including, `base + high`. */
interface Stretch {
  readonly base: Polynomial;
  low: Polynomial;
  high: Polynomial;
  readonly guards: Guard[];
}

/** Two stretches are joined across a gap of at most this many bytes. */
const GAP_LIMIT = 512n;
const SPAN_LIMIT = 24;

export function spansOf(prover: Prover, guards: readonly Guard[]): Span[] {
  const stretches: Stretch[] = [];
  for (const guard of guards) {
    const stretch = stretchOf(prover, guard);
    if (!stretch || stretches.some((known) => sameTerms(known.base, stretch.base) && absorb(prover, known, stretch)))
      continue;
    if (stretches.length < SPAN_LIMIT) stretches.push(stretch);
  }
  return stretches.map(({ base, low, high, guards }) => ({
    region: { start: wrap(add(base, low), 64), length: subtract(high, low) },
    guards,
  }));
}

function stretchOf(prover: Prover, guard: Guard): Stretch | undefined {
  const { residues, points } = prover.ground;
  const point = points.at(guard.instruction.block);
  const address = residues.unfold(residues.addressOf(guard), 64);
  const base = part(address, ({ factors }) => factors.every((name) => prover.isTestable(name)));
  const moving = plus(subtract(address, base), -address.constant);
  const last = prover.memo.recall(point, `last ${termsKey(moving)}`, () => upperBound(prover, moving, point));
  const low = last && prover.memo.recall(point, `first ${termsKey(moving)}`, () => lowerBound(prover, moving, point));
  return (
    low &&
    last && {
      base,
      low: plus(low, address.constant),
      high: plus(last, address.constant + guard.width),
      guards: [guard],
    }
  );
}

/** Widens `known` to hold `added`, if each end of one is provably beyond that of the other. */
function absorb(prover: Prover, known: Stretch, added: Stretch): boolean {
  const pointsOf = ({ guards }: Stretch): Point[] => [
    ...new Set(guards.map(({ instruction }) => prover.ground.points.at(instruction.block))),
  ];
  const isAtMost = (small: Polynomial, large: Polynomial, inner: Stretch): boolean => {
    const gap = subtract(large, small);
    if (isConstant(gap))
      return gap.constant >= 0n && (gap.constant <= GAP_LIMIT || !isConstant(subtract(inner.high, inner.low)));
    return (
      absolute(gap.constant) <= GAP_LIMIT && pointsOf(inner).every((point) => prover.site?.strict.search(gap, point))
    );
  };
  const low = isAtMost(known.low, added.low, added)
    ? known.low
    : isAtMost(added.low, known.low, known)
      ? added.low
      : undefined;
  const high =
    low &&
    (isAtMost(added.high, known.high, added)
      ? known.high
      : isAtMost(known.high, added.high, known)
        ? added.high
        : undefined);
  if (!low || !high) return false;
  Object.assign(known, { low, high });
  known.guards.push(...added.guards);
  return true;
}
