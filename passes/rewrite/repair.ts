import { append } from "../../src/collections.ts";
import { Dominators } from "../../src/ir/dominators.ts";
import { copyInstruction } from "../../src/ir/edit.ts";
import type { Block, Func, Instruction, Value } from "../../src/ir/model.ts";
import { valuesOnEntry } from "../../src/ir/ssa.ts";

interface Use {
  readonly user: Instruction;
  readonly place: number;
}

/** Makes each use of a value that has a copy see whichever of the two ran last. */
export function repairUses(func: Func, copies: ReadonlyMap<Instruction, Instruction>): void {
  recomputeAtUses(func, copies);
  const dominators = new Dominators(func);
  const uses = new Map<Instruction, Use[]>();
  for (const { instructions } of func.blocks) {
    for (const user of instructions) {
      user.operands.forEach((operand, place) => {
        if (operand.kind === "instruction" && copies.has(operand)) append(uses, operand, { user, place });
      });
    }
  }
  const blockOf = ({ user, place }: Use): Block => (user.op === "phi" ? user.targets[place] : user.block);
  for (const [original, all] of uses) {
    const copy = copies.get(original) as Instruction;
    const definitions = new Map<Block, Value>([
      [original.block, original],
      [copy.block, copy],
    ]);
    // A debug record is not worth a φ. Past a join it describes the usual path.
    const distant = all.filter((use) => use.user.op !== "debug" && !definitions.has(blockOf(use)));
    const onEntry = valuesOnEntry(func, dominators, original.type, definitions, distant.map(blockOf));
    for (const use of all) use.user.operands[use.place] = definitions.get(blockOf(use)) ?? original;
    for (const use of distant) use.user.operands[use.place] = onEntry(blockOf(use));
  }
}

/** The back end folds these into their users, which it could not do through a φ. */
function isFolded({ op }: Instruction): boolean {
  return op === "getelementptr" || op === "icmp" || op === "bitcast" || op === "inttoptr" || op === "ptrtoint";
}

/** Where code that has no copy uses such a value, it computes the value again. */
function recomputeAtUses(func: Func, copies: ReadonlyMap<Instruction, Instruction>): void {
  const doubled = new Set([...copies].flatMap(([original, copy]) => [original.block, copy.block]));
  for (const block of func.blocks) {
    if (doubled.has(block)) continue;
    const rebuilt: Instruction[] = [];
    const recomputed = new Map<Value, Instruction>();
    const local = (value: Value, depth: number): Value => {
      if (value.kind !== "instruction" || depth === 0 || !copies.has(value) || !isFolded(value)) return value;
      let again = recomputed.get(value);
      if (!again) {
        again = copyInstruction(func, block, value);
        again.operands = again.operands.map((operand) => local(operand, depth - 1));
        recomputed.set(value, again);
        rebuilt.push(again);
      }
      return again;
    };
    for (const user of block.instructions) {
      if (user.op !== "phi" && user.op !== "debug") user.operands = user.operands.map((operand) => local(operand, 3));
      rebuilt.push(user);
    }
    block.instructions = rebuilt;
  }
}
