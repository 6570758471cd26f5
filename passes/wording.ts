/** Puts proofs and obstacles into words, in the source's own names where debug information has them. */
import { mayPoisonStack } from "../src/asan/frame.ts";
import type { Allocation, AllocationProof, Region } from "../src/checker/proof.ts";
import { lazily } from "../src/collections.ts";
import { type DebugInfo, unquote } from "../src/ir/debug-info.ts";
import { calleeOf, definedBy, type Instruction, isCall, phisOf, type Value } from "../src/ir/model.ts";
import {
  content,
  divide,
  equal,
  isConstant,
  negate,
  type Polynomial,
  part,
  plus,
  type Sym,
  scale,
  show,
  substitute,
  subtract,
} from "../src/symbolic/polynomial.ts";
import type { Obstacle } from "./analysis/allocations.ts";
import type { Unit } from "./unit.ts";

const NAMING_DEPTH = 3;

export class Wording {
  private readonly variables = lazily(() => this.findVariables());

  constructor(
    private readonly unit: Pick<Unit, "view" | "symbols" | "residues">,
    private readonly debugInfo: DebugInfo,
  ) {}

  /** Unoptimized code names only its allocas: a value goes by the variable that it is stored in or stands for. */
  private findVariables(): Map<Value, string> {
    const { view } = this.unit;
    const declared = this.debugInfo.variablesOf(view.func);
    const names = new Map<Value, string>();
    const name = (value: Value, text: string | undefined): void => {
      if (text && !names.has(view.canonical(value))) names.set(view.canonical(value), text);
    };
    for (const [value, text] of declared) name(value, text);
    for (const [phi, slot] of view.slots) name(phi, declared.get(slot));
    for (const { instructions } of view.dominators.order) {
      for (const { op, operands } of instructions) {
        const slot = op === "store" ? definedBy(operands[1], "alloca") : undefined;
        if (slot && view.slots.has(slot) && operands[0].kind !== "integer") name(operands[0], declared.get(slot));
      }
    }
    return names;
  }

  /** The source variable that holds the value, if one is known to. */
  variable(value: Value): string | undefined {
    return this.variables().get(this.unit.view.canonical(value));
  }

  value(value: Value, depth: number = NAMING_DEPTH): string {
    const { residues, symbols } = this.unit;
    const known = this.variable(value);
    if (known) return known;
    if (value.kind === "global") return unquote(value.name);
    if (value.kind !== "instruction" && value.kind !== "argument") return value.text;
    if (value.kind === "instruction" && depth > 0) {
      const callee = calleeOf(value);
      if (callee) return `${unquote(callee.name)}(...)`;
      if (value.op === "load") return this.loaded(value.operands[0], depth - 1);
      const residue = residues.of(value);
      if (!equal(residue, symbols.read(value, "signed"))) return this.grouped(residue, depth - 1);
    }
    return `%${value.name || value.id}`;
  }

  private loaded(address: Value, depth: number): string {
    const target = this.unit.view.canonical(address);
    const isVariable = target.kind === "global" || definedBy(target, "alloca");
    return isVariable ? this.value(target, depth) : `*${this.value(target, depth)}`;
  }

  private grouped(p: Polynomial, depth: number): string {
    const text = this.polynomial(p, depth);
    return text.includes(" ") ? `(${text})` : text;
  }

  polynomial(p: Polynomial, depth: number = NAMING_DEPTH): string {
    return show(this.refolded(p), (name) => this.symbol(name, depth));
  }

  private symbol(name: Sym, depth: number): string {
    const meaning = this.unit.symbols.meaning(name);
    if (meaning.kind === "rounds") return "rounds";
    if (meaning.kind === "quotient") return `(${this.grouped(meaning.dividend, depth)} / ${meaning.divisor})`;
    return this.value(meaning.value, depth);
  }

  /** Says `i` rather than "the rounds of the loop", where some variable counts them. */
  private refolded(p: Polynomial): Polynomial {
    const { symbols, residues } = this.unit;
    return substitute(p, (name) => {
      const meaning = symbols.meaning(name);
      if (meaning.kind !== "rounds") return undefined;
      const counters = phisOf(meaning.header).flatMap((phi) => {
        const induction = phi.type.kind === "integer" ? residues.inductionOf(phi) : undefined;
        const step = induction && isConstant(induction.step) ? induction.step.constant : 0n;
        return induction && step * step === 1n ? [{ phi, step, start: induction.start }] : [];
      });
      const counter = counters.find(({ phi }) => this.variable(phi)) ?? counters[0];
      return counter && scale(subtract(symbols.read(counter.phi, "signed"), counter.start), counter.step);
    });
  }

  /** `p >= 0`, as `i < n`. */
  inequality(p: Polynomial): string {
    const folded = this.refolded(p);
    const reduced = divide(folded, content(folded) || 1n);
    const greater = part(reduced, ({ coefficient }) => coefficient > 0n);
    const lesser = negate(part(reduced, ({ coefficient }) => coefficient < 0n));
    const { constant } = reduced;
    const side = (terms: Polynomial, extra: bigint): string => this.polynomial(plus(terms, extra));
    if (isConstant(lesser)) return `${side(greater, 0n)} >= ${-constant}`;
    if (isConstant(greater)) return `${side(lesser, 0n)} < ${constant + 1n}`;
    return constant < 0n
      ? `${side(lesser, -constant - 1n)} < ${side(greater, 0n)}`
      : `${side(lesser, 0n)} <= ${side(greater, constant)}`;
  }

  region({ start, length }: Region): string {
    return `the ${this.polynomial(length)} bytes at ${this.polynomial(start)}`;
  }

  containment({ allocation, within }: AllocationProof, { length }: Region): string {
    return `offset ${this.polynomial(within.offset)} is within the ${this.polynomial(length)} bytes of ${this.allocation(allocation)}`;
  }

  allocation(allocation: Allocation): string {
    switch (allocation.kind) {
      case "global":
        return this.value(allocation.global);
      case "variable":
        return this.unit.view.frame?.variables[allocation.index].name || "a local variable";
      case "slot":
        return this.value(allocation.alloca);
      case "dynamic":
        return this.variable(allocation.call.operands[1]) ?? "a variable-length array";
      case "heap":
        return `the block allocated ${this.places([allocation.call])}`;
      case "merged":
        return `whichever object ${this.value(allocation.phi)} points to`;
      case "parameter":
        return `the object that every caller passes as ${this.value(allocation.parameter)}`;
      case "returned":
        return `the block that ${this.value(allocation.call)} returns`;
    }
  }

  obstacle(allocation: Allocation, obstacle: Obstacle): string {
    const object = this.allocation(allocation);
    switch (obstacle.reason) {
      case "may-free":
        return `${object} may be gone, since ${obstacle.barrier ? this.barrier(obstacle.barrier) : "not every path here allocates it"}`;
      case "out-of-scope":
        return `${object} may be out of scope`;
      case "manual-poisoning":
        return `${object} may be poisoned by hand`;
    }
  }

  barrier(barrier: Instruction): string {
    const where = this.debugInfo.positionOf(barrier) ? ` ${this.places([barrier])}` : "";
    if (mayPoisonStack(barrier)) return `a variable's scope ends${where}`;
    const callee = calleeOf(barrier);
    if (callee) return `the call of ${unquote(callee.name)}${where} may free memory`;
    if (barrier.op === "landingpad") return `unwinding${where} may free memory`;
    if (isCall(barrier)) return `an indirect call or inline assembly${where} may free memory`;
    return `${barrier.modifier === "volatile" ? "a volatile access" : "an atomic operation"}${where} may let another thread free memory`;
  }

  places(instructions: readonly Instruction[]): string {
    const lines = [...new Set(instructions.flatMap((it) => this.debugInfo.positionOf(it)?.line ?? []))].sort(
      (a, b) => a - b,
    );
    return lines.length === 0 ? "earlier" : `at line${lines.length > 1 ? "s" : ""} ${lines.join(", ")}`;
  }
}
