import { addressableFunction } from "../../src/asan/addressable.ts";
import { emitAddress, emitShadowBits } from "../../src/asan/emit.ts";
import type { Mapping } from "../../src/asan/shadow.ts";
import type { Test } from "../../src/checker/proof.ts";
import { groupBy } from "../../src/collections.ts";
import type { Builder } from "../../src/ir/builder.ts";
import type { Block, Instruction } from "../../src/ir/model.ts";
import { content, divide, isConstant, type Polynomial, plus } from "../../src/symbolic/polynomial.ts";
import { limitMagnitudes } from "../analysis/magnitudes.ts";
import type { Unit } from "../unit.ts";
import { Arithmetic, type RoundCounters } from "./arithmetic.ts";
import { windowInsertions } from "./windows.ts";

/** The odds against a test's failing. A short loop is no rarity, and its copy must not be compiled as if it were. */
const FAILURE_ODDS = 2000;
const SHORT_LOOP_ODDS = 4;

/** Where a test goes. It branches to `failed`, or else goes on where it leaves the builder. */
export interface Site {
  readonly unit: Unit;
  readonly builder: Builder;
  readonly failed: Block;
  readonly roundCounters: RoundCounters;
  /** Tallies one look at shadow memory. */
  count(): void;
}

/** Something to emit just ahead of an instruction. */
export interface Insertion {
  readonly pass: string;
  readonly before: Instruction;
  /** The test that it is, unless it only renews one. */
  readonly test?: Test;
  emit(site: Site): void;
}

/** Must be called while the function is as the analyses saw it. */
export function insertionsFor(unit: Unit, test: Test): Insertion[] {
  const { pass, before } = test;
  switch (test.kind) {
    case "granules":
      return [{ pass, before, test, emit: (site) => emitGranulesTest(site, test) }];
    case "regions":
      return [{ pass, before, test, emit: (site) => emitRegionsTest(site, test) }];
    case "windows":
      return windowInsertions(unit, test);
  }
}

function emitGranulesTest(
  { unit, builder, failed, count }: Site,
  { anchor, low, high, tight }: Test & { kind: "granules" },
): void {
  count();
  const address = emitAddress(builder, anchor.instruction.operands[0], anchor.offset);
  const bits = emitShadowBits(builder, unit.mapping as Mapping, address, low, high, tight);
  builder.leaveIf(builder.compare("ne", bits, 0n), failed, FAILURE_ODDS);
}

function emitRegionsTest(site: Site, { profit, conditions, regions }: Test & { kind: "regions" }): void {
  const { unit, builder, failed } = site;
  const arithmetic = new Arithmetic(builder, unit.symbols, site.roundCounters);
  const failUnless = (p: Polynomial, odds: number): void =>
    builder.leaveIf(builder.compare("slt", arithmetic.polynomial(plus(p, -p.constant)), -p.constant), failed, odds);
  const magnitudes = limitMagnitudes(unit.symbols, conditions, regions);
  if (!magnitudes) throw new Error("a test's arithmetic could overflow");

  if (!isConstant(profit)) failUnless(divide(profit, content(profit)), SHORT_LOOP_ODDS);
  for (const [bits, names] of groupBy(magnitudes.limits.keys(), (name) => magnitudes.limits.get(name) ?? 0)) {
    const union = names.map((name) => arithmetic.symbol(name)).reduce((a, b) => builder.binary("or", a, b));
    builder.leaveIf(builder.compare("ne", builder.binary("lshr", union, BigInt(bits)), 0n), failed, FAILURE_ODDS);
  }
  for (const condition of magnitudes.conditions) failUnless(condition, FAILURE_ODDS);
  const addressable = addressableFunction(unit.view.module, unit.mapping as Mapping);
  for (const { start, length } of regions) {
    site.count();
    const passed = builder.call(addressable, [arithmetic.polynomial(start), arithmetic.polynomial(length)]);
    builder.leaveIf(builder.compare("eq", passed, 0n), failed, FAILURE_ODDS);
  }
}
