/** Carries out a plan. This edits the view's function, which is then ordinary IR again. */
import type { Check } from "../../src/asan/guards.ts";
import { type Appendix, type Builder, rebuildBlocks } from "../../src/ir/builder.ts";
import { dropUnused } from "../../src/ir/edit.ts";
import { type Instruction, isCall } from "../../src/ir/model.ts";
import type { Unit } from "../unit.ts";
import { addRoundCounters } from "./arithmetic.ts";
import type { Column, Counters } from "./counters.ts";
import { buildFallback } from "./fallback.ts";
import { GuardEmitter } from "./guards.ts";
import { repairUses } from "./repair.ts";
import { emitTest } from "./tests.ts";
import { emitTransfer } from "./transfers.ts";
import { insertTraps } from "./traps.ts";

export function rewrite(unit: Unit, appendix: Appendix, counters: Counters | undefined): void {
  const originals = unit.plan.tests().length > 0 ? insertTests(unit, appendix, counters) : new Map();
  lowerChecks(unit, appendix, counters, originals);
  if (unit.plan.traps.size > 0) insertTraps(unit, appendix, originals);
  dropUnused(unit.view.func);
}

/** Gives the original of each instruction in the fallback code. */
function insertTests(unit: Unit, appendix: Appendix, counters: Counters | undefined): Map<Instruction, Instruction> {
  const { func } = unit.view;
  const roundCounters = addRoundCounters(unit, unit.plan.tests());
  const { sites, copies } = buildFallback(unit, appendix);
  const remaining = sites.entries();
  rebuildBlocks(
    func,
    appendix,
    sites.map(({ block }) => block),
    (builder, instructions) => {
      const [index, { test, failed }] = remaining.next().value as [number, (typeof sites)[number]];
      const row = counters?.addRow("test", test.pass, index, func.global.name) ?? 0;
      for (const instruction of instructions.slice(0, -1)) builder.keep(instruction);
      emitTest(
        { unit, builder, failed, roundCounters, count: () => counters?.emitIncrement(builder, row, "after") },
        test,
      );
      builder.keep(instructions[instructions.length - 1]);
    },
  );
  repairUses(func, copies);
  return new Map([...copies].map(([original, copy]) => [copy, original]));
}

function lowerChecks(
  unit: Unit,
  appendix: Appendix,
  counters: Counters | undefined,
  originals: ReadonlyMap<Instruction, Instruction>,
): void {
  const { view, plan, mapping } = unit;
  const { func } = view;
  const checkAt = (it: Instruction): Check | undefined =>
    it.op === "guard" || it.op === "call" ? view.checkAt(originals.get(it) ?? it) : undefined;
  const rows = view.checks.map((check) =>
    counters?.addRow(
      check.kind === "transfer" ? "memory" : "guard",
      plan.outcomeOf(check).reason,
      check.index,
      func.global.name,
    ),
  );

  const lower = (builder: Builder, guards: GuardEmitter, check: Check, instruction: Instruction): void => {
    const outcome = plan.outcomeOf(check);
    const count = (column: Column): void => counters?.emitIncrement(builder, rows[check.index] ?? 0, column);
    count("before");
    if (check.kind === "transfer" && outcome.verdict !== "kept" && outcome.proof.kind === "transfer") {
      emitTransfer(builder, mapping, check, outcome.proof, instruction, () => count("after"));
    } else if (outcome.verdict === "kept" || (outcome.verdict === "covered" && originals.has(instruction))) {
      count("after");
      if (check.kind === "guard") guards.emit(check, instruction.operands[0]);
      else builder.keep(instruction);
    }
  };
  const blocks = func.blocks.filter(({ instructions }) => instructions.some(checkAt));
  rebuildBlocks(func, appendix, blocks, (builder, instructions) => {
    const guards = new GuardEmitter(unit, builder);
    for (const instruction of instructions) {
      const check = checkAt(instruction);
      if (check) lower(builder, guards, check, instruction);
      else builder.keep(instruction);
      if (isCall(instruction)) guards.passCall();
    }
  });
}
