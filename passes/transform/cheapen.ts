/**
 * Chooses a cheaper form than ASan's for each guard that may still run. On x86-64 Linux that is inline assembly (see
 * src/asan/assembly.ts). Elsewhere it is IR in which guards 8 bytes apart share one shift, and in which the slow path
 * computes the address for itself:
 *
 *     add x1, x0, #16; lsr x2, x1, #3; ldrb w2, [x2, base]        becomes        ldrb w2, [x3, #2]
 */
import type { Guard } from "../../src/asan/guards.ts";
import { definedBy, type Instruction } from "../../src/ir/model.ts";
import type { Form } from "../plan.ts";
import type { Unit } from "../unit.ts";

const DIVISIONS = new Set(["udiv", "sdiv", "urem", "srem"]);

export function cheapen(unit: Unit): void {
  const { view, plan, program } = unit;
  const mayBeAssembly = program.assemblyBase !== undefined && isNeverShrinkWrapped(unit);
  for (const guard of view.guards) {
    if (plan.outcomeOf(guard).verdict === "removed" || guard.recovers) continue;
    const form = mayBeAssembly ? assemblyForm(unit, guard) : undefined;
    if (form || guard.form === "inline") plan.reform(guard, form ?? "shared");
  }
}

function isNeverShrinkWrapped({ view: { func, module } }: Unit): boolean {
  const group = module.attributeGroups.get(Number(/\) [^()]*#(\d+)/.exec(func.header)?.[1]));
  return /\bsanitize_address\b/.test(group ?? "");
}

function assemblyForm(unit: Unit, guard: Guard): Form | undefined {
  if (guard.form === "range" || guard.form === "intrinsic" || mayBeOvertaken(unit, guard)) return undefined;
  // ASan calls out where there are too many guards to inline, or where the user asked for small code.
  return guard.form === "callback" || isRare(unit, guard) ? "compact" : "assembly";
}

/** Whether it runs only when a test fails that a correct program hardly ever fails. */
function isRare({ plan }: Unit, guard: Guard): boolean {
  const outcome = plan.outcomeOf(guard);
  return outcome.verdict === "covered" && outcome.reason === "neighbours";
}

/**
 * Within a block, the scheduler may move a division or a load from constant memory ahead of assembly, and either can
 * crash. A guard that is a branch keeps them behind itself and all the guards before it.
 */
function mayBeOvertaken({ view, plan }: Unit, { instruction }: Guard): boolean {
  const table = definedBy(instruction.operands[0], "getelementptr")?.operands[0];
  if (table?.kind === "global" && table.qualifiers.has("constant")) return true;
  const { instructions } = instruction.block;
  for (let place = view.placeOf(instruction) + 1; place < instructions.length; place++) {
    const next = instructions[place];
    if (mayTrap(next)) return true;
    const check = next.op === "guard" ? view.checkAt(next) : undefined;
    if (check && plan.isKept(check)) return false;
  }
  return false;
}

function mayTrap({ op, operands }: Instruction): boolean {
  return DIVISIONS.has(op) && operands[1].kind !== "integer";
}
