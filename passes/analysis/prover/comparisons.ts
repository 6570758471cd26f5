/** The facts that the comparisons on the way to a point give. */
import type { Fact } from "../../../src/checker/proof.ts";
import { bitsOf } from "../../../src/ir/types.ts";
import type { Bounds } from "../../../src/symbolic/bounds.ts";
import {
  coefficientOf,
  isConstant,
  mentions,
  negate,
  type Polynomial,
  plus,
  type Sym,
  subtract,
  symbolsOf,
  wrap,
} from "../../../src/symbolic/polynomial.ts";
import { bothSides, expansionOf, normalize, normalized, proveEquation, restated } from "./equations.ts";
import { invariantsOf } from "./invariants.ts";
import type { Condition, Point } from "./points.ts";
import type { Ground, Prover } from "./prover.ts";

/** How many branches back a comparison is looked for. */
const REACH = 60;

export function* comparisonFacts(prover: Prover, name: Sym, side: keyof Bounds, point: Point): Generator<Fact> {
  const { ground } = prover;
  const subject = ground.symbols.valueOf(name) ?? name;
  const home = ground.symbols.home(name);
  const homeRank = home ? ground.view.dominators.rank(home) : 0;
  let remaining = REACH;
  for (let at: Point | undefined = point; at && at.rank >= homeRank && remaining-- > 0; at = at.parent) {
    for (const condition of at.conditions) {
      if (!subjectsOf(ground, condition).has(subject)) continue;
      const facts =
        condition.relation === "!=" ? unequalFacts(prover, condition, name, side, point) : factsOf(prover, condition);
      for (const fact of facts) if (mentions(fact.claim, name)) yield fact;
    }
  }
}

const subjects = new WeakMap<Condition, Set<unknown>>();

/** The values and other symbols that the condition's facts could come to mention. */
function subjectsOf(ground: Ground, condition: Condition): ReadonlySet<unknown> {
  let found = subjects.get(condition);
  if (found) return found;
  found = new Set();
  subjects.set(condition, found);
  const names = new Set(
    [condition.left, condition.right].flatMap((side) => symbolsOf(ground.symbols.read(side, "signed"))),
  );
  for (const name of names) {
    const meaning = ground.symbols.meaning(name);
    found.add("value" in meaning ? meaning.value : name);
    const inner = meaning.kind === "quotient" ? meaning.dividend : expansionOf(ground, name);
    if (inner && names.size < REACH) for (const part of symbolsOf(inner)) names.add(part);
  }
  return found;
}

/** What the condition states of its two sides, each as one symbol. */
export function claimsOf({ symbols }: Ground, { relation, reading, left, right }: Condition): Polynomial[] {
  const gap = (as: typeof reading): Polynomial => subtract(symbols.read(right, as), symbols.read(left, as));
  if (relation === "==") return [gap("signed"), gap("unsigned")].flatMap((it) => [it, negate(it)]);
  return relation === "!=" ? [] : [plus(gap(reading), relation === "<" ? -1n : 0n)];
}

function factsOf(prover: Prover, condition: Condition): readonly Fact[] {
  const { ground, memo } = prover;
  const { source, point } = condition;
  for (const subject of subjectsOf(ground, condition)) if (typeof subject === "number") invariantsOf(prover, subject);
  const stated = claimsOf(ground, condition).map((claim): Fact => ({ claim, by: { rule: "comparison", source } }));
  const compute = (): Fact[] => {
    // The sides are looked into without the condition's help, which they may well need: hence the second chance.
    const facts = stated.flatMap((fact) => [...throughOffset(prover, fact, point), normalized(prover, fact, point)]);
    return [...facts, ...facts.flatMap((fact) => throughQuotients(prover, fact, point))];
  };
  return memo.recall(condition, "facts", compute, stated);
}

/**
 * `low <= x && x <= high` is compiled to one unsigned comparison of `x - low`, which wraps by design. From the bound on
 * that, this recovers `x`: the paper's transitive splitting.
 */
function throughOffset(prover: Prover, { claim }: Fact, point: Point): Fact[] {
  const { symbols } = prover.ground;
  const [compared, other] = symbolsOf(claim);
  const value = compared !== undefined && other === undefined ? symbols.valueOf(compared) : undefined;
  const residue = value && symbols.meaning(compared).kind === "unsigned" && prover.ground.residues.of(value);
  if (!residue || residue.constant === 0n || residue.terms.length !== 1) return [];
  const [{ coefficient, factors }] = residue.terms;
  const inner = symbols.valueOf(factors[0]);
  if (coefficient !== 1n || factors.length > 1 || !inner || bitsOf(inner.type) !== bitsOf(value.type)) return [];
  const isLowerBound = claim.terms[0].coefficient > 0n;
  const shift = isLowerBound ? symbols.bounds(compared).high + 1n : 0n;
  const congruent = plus(symbols.read(value, "unsigned"), -residue.constant - shift);
  const equation = proveEquation(prover, factors[0], congruent, { polynomial: congruent, equations: [] }, point);
  return equation ? bothSides(equation) : [];
}

/** A comparison of `x >> 3` also limits `x`. */
function throughQuotients(prover: Prover, { claim }: Fact, point: Point): Fact[] {
  const isQuotient = (name: Sym): boolean => prover.ground.symbols.meaning(name).kind === "quotient";
  return symbolsOf(claim).flatMap((name) => (isQuotient(name) ? quotientFacts(prover, name, point) : []));
}

/** `divisor * quotient <= dividend < divisor * (quotient + 1)` */
export function quotientFacts(prover: Prover, name: Sym, point: Point): readonly Fact[] {
  const meaning = prover.ground.symbols.meaning(name);
  if (meaning.kind !== "quotient") return [];
  const remainder = subtract(meaning.dividend, {
    constant: 0n,
    terms: [{ coefficient: meaning.divisor, factors: [name] }],
  });
  const claims = [remainder, plus(negate(remainder), meaning.divisor - 1n)];
  const stated = claims.map((claim): Fact => ({ claim, by: { rule: "meaning", symbol: name } }));
  return prover.memo.recall(point, name, () => stated.map((fact) => normalized(prover, fact, point)), stated);
}

/** The difference of the two sides, modulo 2^width. It is not 0 if they are unequal, however much has wrapped. */
export function differenceOf({ residues }: Ground, { left, right }: Condition): Polynomial {
  return residues.unfold(wrap(subtract(residues.of(right), residues.of(left)), bitsOf(left.type)), bitsOf(left.type));
}

function* unequalFacts(
  prover: Prover,
  condition: Condition,
  name: Sym,
  side: keyof Bounds,
  point: Point,
): Generator<Fact> {
  const { ground, memo } = prover;
  const { left, right, source } = condition;
  const whole = (reading: "signed" | "unsigned"): Polynomial =>
    subtract(ground.symbols.read(right, reading), ground.symbols.read(left, reading));
  for (const difference of [differenceOf(ground, condition), whole("unsigned"), whole("signed")]) {
    const normal = normalize(prover, difference, point);
    const slope = coefficientOf(normal.polynomial, name);
    if (!isConstant(slope) || slope.constant === 0n) continue;
    const orient = slope.constant > 0n === (side === "low") ? (p: Polynomial): Polynomial => p : negate;
    const [claim, normalClaim] = [orient(difference), orient(normal.polynomial)];
    const strengthened = memo.recall(point, normalClaim, () => {
      const weak = restated(claim, normal.equations, prover.search(normalClaim, point));
      const strong: Fact | undefined = weak && { claim: plus(claim, -1n), by: { rule: "unequal", source, weak } };
      return restated(plus(normalClaim, -1n), normal.equations, strong);
    });
    if (strengthened) yield strengthened;
  }
}
