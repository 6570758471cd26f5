/** How much work a loop nest is sure to do, for weighing a test against it. No proof rests on this. */
import type { Loop } from "../../src/ir/loops.ts";
import { type Block, successorsOf, terminatorOf } from "../../src/ir/model.ts";
import {
  evaluate,
  multiply,
  number,
  type Polynomial,
  plus,
  type Sym,
  scale,
  symbol,
} from "../../src/symbolic/polynomial.ts";
import type { Unit } from "../unit.ts";
import { upperBound } from "./prover/estimate.ts";
import type { Prover } from "./prover/prover.ts";

export class TripCounts {
  private readonly known = new Map<Loop, Polynomial | undefined>();

  /** Counts are in terms of what is set before `outermost`, which is where `prover` has its test. */
  constructor(
    private readonly unit: Unit,
    private readonly prover: Prover,
    private readonly outermost: Loop,
  ) {}

  /** Unknown for a loop that has more than one way out, since it may take the other at once. */
  of(loop: Loop): Polynomial | undefined {
    if (!this.known.has(loop)) this.known.set(loop, this.count(loop));
    return this.known.get(loop);
  }

  private count(loop: Loop): Polynomial | undefined {
    const { view, symbols, points } = this.unit;
    const leaves = (next: Block): boolean =>
      !view.loops.contains(loop, next) && terminatorOf(next).op !== "unreachable";
    if (loop.blocks.filter((block) => successorsOf(block).some(leaves)).length > 1) return undefined;
    const last = upperBound(this.prover, symbol(symbols.rounds(loop.header)), points.at(loop.latches[0]));
    return last && plus(last, 1n);
  }

  /** `unit` times the number of times that the block runs. */
  executions(block: Block, unit: bigint): Polynomial {
    const { view } = this.unit;
    let rounds = number(1n);
    let share = 1;
    let inner = block;
    for (let loop = view.loops.of(block); loop && loop !== this.outermost.parent; loop = loop.parent) {
      rounds = multiply(rounds, this.of(loop) ?? number(2n));
      share *= Math.min(1, this.unit.frequency(inner, loop.header) * 1.15);
      inner = view.dominators.parent(loop.header) ?? inner;
    }
    return scale(rounds, BigInt(Math.ceil(Number(unit) * Math.max(share, 0.25))));
  }

  /** Whether the profit is positive when the loops are long, but not enormous. */
  isRepaid(profit: Polynomial): boolean {
    const { symbols } = this.unit;
    const typical = (name: Sym, size: bigint): bigint => {
      const meaning = symbols.meaning(name);
      if (meaning.kind === "quotient") return evaluate(meaning.dividend, (it) => typical(it, size)) / meaning.divisor;
      return size + BigInt(name % 2) * size;
    };
    return (
      [200n, -200n].some((size) => evaluate(profit, (name) => typical(name, size)) > 0n) || profit.terms.length > 1
    );
  }
}
