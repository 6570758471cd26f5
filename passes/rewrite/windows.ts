/** Emits the two halves of a `windows` test: the look before the loop, and the countdown that renews it. */
import { emitMayLackShadow } from "../../src/asan/addressable.ts";
import { emitShadowBits, emitUnion } from "../../src/asan/emit.ts";
import type { Mapping } from "../../src/asan/shadow.ts";
import type { Test } from "../../src/checker/proof.ts";
import { addPhi, newInstruction } from "../../src/ir/edit.ts";
import { type Block, type Instruction, integer } from "../../src/ir/model.ts";
import { I32 } from "../../src/ir/types.ts";
import type { Polynomial } from "../../src/symbolic/polynomial.ts";
import type { Unit } from "../unit.ts";
import { Arithmetic } from "./arithmetic.ts";
import type { Insertion, Site } from "./tests.ts";

/** Small objects and the ends of large ones are common. */
const FAILURE_ODDS = 8;

type WindowsTest = Test & { kind: "windows" };

/** The rounds that the last look still covers, at the header's top and once this round is counted. */
interface Countdown {
  readonly atTop: Instruction;
  readonly counted: Instruction;
}

export function windowInsertions({ view, residues }: Unit, test: WindowsTest): Insertion[] {
  const { pass, before, header, streams, rounds } = test;
  const starts = streams.map(({ address }) => residues.translate(address, header, before.block) as Polynomial);
  const top = header.instructions.find(({ op }) => op !== "phi") as Instruction;
  const atTop = addPhi(view.func, header, I32);
  // This is in no block until the renewal is emitted.
  const counted = newInstruction(view.func, header, "phi", I32, [], atTop.pieces);
  atTop.targets = [...header.predecessors];
  atTop.operands = atTop.targets.map((from) => (from === before.block ? integer(I32, rounds) : counted));
  return [
    { pass, before, test, emit: (site) => emitWindows(site, test, starts) },
    { pass, before: top, emit: (site) => emitRenewal(site, test, { atTop, counted }) },
  ];
}

function emitWindows(site: Site, { streams, rounds }: WindowsTest, addresses: readonly Polynomial[]): void {
  const { unit, builder, failed } = site;
  const arithmetic = new Arithmetic(builder, unit.symbols, site.roundCounters);
  const starts = addresses.map((address) => arithmetic.polynomial(address));
  site.count();
  for (const start of starts) builder.leaveIf(emitMayLackShadow(builder, start), failed, FAILURE_ODDS ** 3);
  const bits = streams.map(({ stride, reach }, at) => {
    const travel = stride * (rounds - 1n);
    const [low, high] = stride > 0n ? [0n, travel + reach] : [travel, reach];
    return emitShadowBits(builder, unit.mapping as Mapping, starts[at], low, high, false);
  });
  builder.leaveIf(
    builder.compare(
      "ne",
      bits.reduce((a, b) => emitUnion(builder, a, b)),
      0n,
    ),
    failed,
    FAILURE_ODDS,
  );
}

function emitRenewal(site: Site, test: WindowsTest, { atTop, counted }: Countdown): void {
  const { builder } = site;
  builder.split();
  const left = builder.binary("add", atTop, -1n);
  const [renew, rest] = [builder.newBlock(), builder.newBlock()];
  const sources: Block[] = [builder.block];
  builder.branch(builder.compare("slt", left, 0n), renew, rest, [1, Number(test.rounds) * 8]);
  builder.block = renew;
  emitWindows(
    site,
    test,
    test.streams.map(({ address }) => address),
  );
  sources.push(builder.block);
  builder.jump(rest);
  builder.block = rest;
  Object.assign(counted, { operands: [left, integer(I32, test.rounds - 1n)], targets: sources });
  builder.keep(counted);
}
