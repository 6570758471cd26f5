/**
 * Checks that a guard's address has passed a test on every path to it, with no barrier since.
 *
 * A guard that is itself removed or covered may serve: by induction on time it would have passed. If its own proof
 * is rejected it stays, and passes in earnest.
 */
import type { Guard } from "../asan/guards.ts";
import { precedes } from "../asan/lift.ts";
import { GRANULE } from "../asan/shadow.ts";
import type { Block, Instruction } from "../ir/model.ts";
import { equal, type Polynomial } from "../symbolic/polynomial.ts";
import type { Barriers } from "./barriers.ts";
import type { Facts } from "./facts.ts";
import type { Proof, Test } from "./proof.ts";
import { demand } from "./rejection.ts";

/** How far from an address that the program tests we may read shadow without fear of a fault. */
const REACH = 4096n;

export function demandTested(facts: Facts, barriers: Barriers, guard: Guard, proof: Proof & { kind: "paths" }): void {
  const { view, words, congruence } = facts;
  const { entries, guards, tests } = proof;
  const same = (p: Polynomial, q: Polynomial): boolean => equal(p, q) || congruence.holds(p, q, 64);
  const serves = (source: Guard | Test, address: Polynomial): boolean =>
    source.kind === "guard"
      ? isAsStrict(source, guard) && same(congruence.addressOf(source), address)
      : covers(facts, source, guard, address);
  // A test runs just ahead of its instruction, so that a barrier there comes after it.
  const timeOf = (source: Guard | Test): number =>
    source.kind === "guard" ? view.placeOf(source.instruction) : view.placeOf(source.before) - 0.5;
  const sources = [...guards, ...tests].sort((a, b) => timeOf(b) - timeOf(a));

  const entered = new Set<Block>();
  const tails: [Block, number, Polynomial][] = [
    [guard.instruction.block, view.placeOf(guard.instruction), congruence.addressOf(guard)],
  ];
  for (const [block, count, address] of tails) {
    const earlier = sources.filter((source) => siteOf(source).block === block && timeOf(source) < count);
    // The rewriter takes the fallback code back to the nearest source, whatever its address.
    const source = tests.length > 0 ? earlier[0] : earlier.find((it) => serves(it, address));
    const barrier = barriers.in(block).findLast((it) => view.placeOf(it) < count);
    demand(
      !barrier || (source && timeOf(source) > view.placeOf(barrier)),
      "memory may be freed or poisoned on the way",
    );
    if (source) {
      demand(tests.length === 0 || serves(source, address), "a test on the way does not cover the address");
      continue;
    }
    const entry = entries.get(block);
    demand(entry && block.predecessors.length > 0, "a path meets no test of the address");
    demand(same(entry, address), "the address has another value at the top of a block");
    if (entered.has(block)) continue;
    entered.add(block);
    for (const from of block.predecessors)
      tails.push([from, from.instructions.length, words.onEdge(entry, from, block)]);
  }
}

function siteOf(source: Guard | Test): Instruction {
  return source.kind === "guard" ? source.instruction : source.before;
}

/** Only the range form looks at every byte. The others look at the first granule, or two, and there width decides. */
function isAsStrict(earlier: Guard, later: Guard): boolean {
  return !earlier.recovers && earlier.width >= later.width && (earlier.form === "range" || later.form !== "range");
}

function covers({ view, congruence }: Facts, test: Test, guard: Guard, address: Polynomial): boolean {
  if (test.kind !== "granules") return false;
  const { anchor, before, low, high } = test;
  const isAnchored = anchor.instruction === before || precedes(view, anchor.instruction, before);
  demand(isAnchored && -REACH <= low && high <= REACH && before.op !== "phi", "a test could fault on a wild address");
  const first = congruence.distance(address, congruence.addressOf(anchor), 64);
  const reach = guard.form === "range" ? guard.width - 1n : ((guard.width - 1n) / GRANULE) * GRANULE;
  return first !== undefined && low <= first && first + reach <= high;
}
