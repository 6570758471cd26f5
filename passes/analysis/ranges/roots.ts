/** Whether a pointer appears to come from allocations alone. It is a cheap guess, which spares the ranges all others. */
import { allocatedSize } from "../../../src/asan/runtime.ts";
import { calleeOf, integerValue, type Value } from "../../../src/ir/model.ts";
import type { Unit } from "../../unit.ts";
import { crossingsInto, crossingsOutOf, isCalledAsDeclared } from "./crossings.ts";

const SOURCE_LIMIT = 24;
const DEPTH_LIMIT = 6;
const STEPS = new Set(["getelementptr", "add", "bitcast", "ptrtoint", "inttoptr"]);

/** By parameter, and by function for its result. One that is under way counts as unknown, which ends a recursion. */
const verdicts = new WeakMap<object, boolean>();

export function hasKnownRoots(unit: Unit, pointer: Value, depth = 0): boolean {
  const { view } = unit;
  const frame = view.frame && view.canonical(view.frame.base);
  const sources = new Set([view.canonical(pointer)]);
  for (const value of sources) {
    if (sources.size > SOURCE_LIMIT) return false;
    if (value === frame || value.kind === "global" || integerValue(value) === 0n) continue;
    const { op = "", operands = [] } = value.kind === "instruction" || value.kind === "expression" ? value : {};
    if (STEPS.has(op)) sources.add(view.canonical(operands[0]));
    else if (op === "phi") for (const operand of operands) sources.add(view.canonical(operand));
    else if (op === "select") for (const operand of operands.slice(1)) sources.add(view.canonical(operand));
    else if (op !== "alloca" && !isKnownAcrossCalls(unit, value, depth)) return false;
  }
  return true;
}

function isKnownAcrossCalls({ program, view }: Unit, value: Value, depth: number): boolean {
  if (value.kind === "instruction" && allocatedSize(value)) return true;
  if (!program.contracts || depth >= DEPTH_LIMIT) return false;
  const global = value.kind === "instruction" ? calleeOf(value) : undefined;
  const callee = global && program.calls.views.get(global);
  const isCall = value.kind === "instruction" && callee && isCalledAsDeclared(value, callee);
  const subject = isCall ? callee : value.kind === "argument" && !value.byValue ? value : undefined;
  if (!subject) return false;
  if (!verdicts.has(subject)) {
    verdicts.set(subject, false);
    const crossings = "func" in subject ? crossingsOutOf(program, subject) : crossingsInto(program, view);
    const place = "func" in subject ? 0 : subject.id + 1;
    verdicts.set(
      subject,
      crossings?.every(({ unit, values }) => hasKnownRoots(unit, values[place], depth + 1)) ?? false,
    );
  }
  return verdicts.get(subject) === true;
}
