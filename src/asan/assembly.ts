/**
 * Guards as x86-64 inline assembly. To the back end each is then one instruction rather than three blocks, so that it
 * compiles much faster, and no slow path has a say in where the fast path keeps its values.
 *
 *           lea   t, [address]                  slow:   ; out of line, at the end of the section
 *           shr   t, 3                                  ...if the granule's prefix holds the access, jump to back
 *           cmp   byte [t + base], 0                    push  back
 *           jne   slow                                  lea   rdi, [address]
 *       back:                                           jmp   __asan_report_load4
 *
 * The report function finds the stack just as if the guard had called it: same source line, same frames. `alignstack`
 * has the function keep its stack aligned as for a call and stay out of the red zone, and LLVM never shrink-wraps a
 * function that ASan instruments.
 */
import type { Appendix, Builder } from "../ir/builder.ts";
import { integerValue, type Module, type Value } from "../ir/model.ts";
import { I64, structType, type Type } from "../ir/types.ts";
import type { Guard } from "./guards.ts";
import { GRANULE, type Mapping } from "./shadow.ts";

const DISPLACEMENT_LIMIT = 2n ** 31n - 64n;
const TWO_REGISTERS = structType([I64, I64], false);
/** Local labels that no program's own assembly is likely to use. */
const [SLOW, BACK] = [70001, 70002];

/** The shadow base, if this module's guards can be written in assembly. */
export function assemblyBase({ triple, source, metadata }: Module, { op, base }: Mapping): bigint | undefined {
  const value = integerValue(base);
  if (!/^x86_64-.*linux/.test(triple) || op !== "add" || value === undefined) return undefined;
  const isFarCode = source.bytes.includes('!"Code Model", i32 4', metadata.starts[0] ?? source.bytes.length);
  return value >= 0n && value < DISPLACEMENT_LIMIT && !isFarCode ? value : undefined;
}

export function emitAssemblyGuard(builder: Builder, guard: Guard, pointer: Value, base: bigint): void {
  const { width } = guard;
  const isNarrow = width < GRANULE;
  const [register, offset] = operandOf(builder, guard, pointer);
  const address = `${offset}($${isNarrow ? 2 : 1})`;
  const prefix = [
    `leal ${offset}($2), \${1:k}`,
    `andl $$7, \${1:k}`,
    ...(width > 1n ? [`addl $$${width - 1n}, \${1:k}`] : []),
    `cmpb \${0:b}, \${1:b}`,
    `jl ${BACK}b`,
  ];
  const test = isNarrow
    ? [`movzbl ${base}($0), \${0:k}`, `testb \${0:b}, \${0:b}`]
    : [`cmp${width > GRANULE ? "w" : "b"} $$0, ${base}($0)`];
  const lines = [
    offset === 0n ? `movq $${isNarrow ? 2 : 1}, $0` : `leaq ${address}, $0`,
    "shrq $$3, $0",
    ...test,
    `jne ${SLOW}f`,
    `${BACK}: .subsection 1`,
    `${SLOW}:`,
    ...(isNarrow ? prefix : []),
    `leaq ${BACK}b(%rip), $0`,
    "pushq $0",
    `leaq ${address}, %rdi`,
    ...jumpToReport(guard),
    ".previous",
  ];
  emitAssembly(builder, isNarrow ? TWO_REGISTERS : I64, lines, isNarrow ? "=&r,=&r,r" : "=&r,r", register);
}

/**
 * Both guards of an odd-sized or under-aligned access, given the first. One load finds all its shadow to be 0, or else a
 * routine takes the two ends in turn, just as ASan does.
 */
export function emitGuardPair(builder: Builder, guard: Guard, pointer: Value, base: bigint): void {
  const [register, offset] = operandOf(builder, guard, pointer);
  const suffix = guard.size <= GRANULE + 1n ? "w" : guard.size <= 3n * GRANULE + 1n ? "l" : "q";
  const lines = [
    offset === 0n ? "movq $1, $0" : `leaq ${offset}($1), $0`,
    "shrq $$3, $0",
    `cmp${suffix} $$0, ${base}($0)`,
    `jne ${SLOW}f`,
    `${BACK}: .subsection 1`,
    `${SLOW}: leaq ${BACK}b(%rip), $0`,
    "pushq $0",
    `leaq ${offset}($1), $0`,
    "pushq $0",
    `jmp \${2:P}`,
    ".previous",
  ];
  emitAssembly(builder, I64, lines, "=&r,r,X", register, `, ${needPairRoutine(builder, guard, base)}`);
}

/** A call of the whole guard, which keeps every register but r11: a sixth of the size, and several times the time. */
export function emitCalledGuard(builder: Builder, guard: Guard, pointer: Value, base: bigint): void {
  emitCall(builder, guard, pointer, base, (load, call) => [load, call]);
}

/** Jumps over that call where the shadow is 0: half the size, for one taken branch. */
export function emitCompactGuard(builder: Builder, guard: Guard, pointer: Value, base: bigint): void {
  const skip = ["shrq $$3, %r11", `cmp${guard.width > GRANULE ? "w" : "b"} $$0, ${base}(%r11)`, `je ${BACK}f`];
  emitCall(builder, guard, pointer, base, (load, call) => [load, ...skip, load, call, `${BACK}:`]);
}

function emitCall(
  builder: Builder,
  guard: Guard,
  pointer: Value,
  base: bigint,
  arrange: (load: string, call: string) => string[],
): void {
  const [register, offset] = operandOf(builder, guard, pointer);
  const lines = arrange(`leaq ${offset}($1), %r11`, `callq \${2:P}`);
  emitAssembly(builder, I64, lines, "=&{r11},r,X", register, `, ${needRoutine(builder, guard, base)}`);
}

/** Not a memory operand: that may come with a segment, for thread-local data, which `lea` would ignore. */
function operandOf(builder: Builder, { offset }: Guard, pointer: Value): [Value, bigint] {
  const isNear = -DISPLACEMENT_LIMIT < offset && offset < DISPLACEMENT_LIMIT;
  return isNear ? [pointer, offset] : [builder.binary("add", builder.resize(pointer, 64), offset), 0n];
}

function emitAssembly(
  builder: Builder,
  result: Type,
  lines: readonly string[],
  constraints: string,
  operand: Value,
  constantOperands = "",
): void {
  const call = `call ${result.text} asm sideeffect alignstack "${lines.join("\\0A")}", "${constraints},~{flags},~{memory}"`;
  builder.effect("call", result, [operand], [`${call}(${operand.type.text} `, `${constantOperands}) nounwind`]);
}

/** With the address in rdi, and a return address on the stack. */
function jumpToReport({ access, size, width, callee }: Guard): string[] {
  if (!callee.endsWith("_n")) return [`jmp __asan_report_${access}${width}@PLT`];
  return [`movq $$${size}, %rsi`, `jmp ${callee}@PLT`];
}

function needRoutine(builder: Builder, guard: Guard, base: bigint): string {
  const { access, size, width, callee } = guard;
  const name = `shadowcut.guard.${access}${callee.endsWith("_n") ? ".end." : ""}${size}`;
  const prefix = ["movl %r11d, %ecx", "andl $$7, %ecx", `addl $$${width - 1n}, %ecx`, "cmpb %al, %cl"];
  const lines = [
    "movq %rax, -8(%rsp)",
    "movq %r11, %rax",
    "shrq $$3, %rax",
    `movz${width > GRANULE ? "w" : "b"}l ${base}(%rax), %eax`,
    "testl %eax, %eax",
    `jne ${SLOW}f`,
    `${BACK}: movq -8(%rsp), %rax`,
    "retq",
    `${SLOW}:`,
    ...(width < GRANULE ? ["movq %rcx, -16(%rsp)", ...prefix, "movq -16(%rsp), %rcx", `jl ${BACK}b`] : []),
    "movq %r11, %rdi",
    ...jumpToReport(guard),
  ];
  return routineOperand(builder, name, lines);
}

/** Takes the address, and under it where to go back to, on the stack. It keeps every register. */
function needPairRoutine(builder: Builder, guard: Guard, base: bigint): string {
  const testEnd = (offset: bigint): string[] => [
    `leaq ${offset}(%rax), %rax`,
    "movq %rax, %rcx",
    "shrq $$3, %rcx",
    `movzbl ${base}(%rcx), %ecx`,
    "testb %cl, %cl",
    `je ${BACK}f`,
    "movb %al, %ch",
    "andb $$7, %ch",
    "cmpb %cl, %ch",
    `jge ${SLOW}f`,
    `${BACK}:`,
  ];
  const lines = [
    "movq %rax, -8(%rsp)",
    "popq %rax",
    "movq %rcx, -8(%rsp)",
    ...testEnd(0n),
    ...testEnd(guard.size - 1n),
    "movq -16(%rsp), %rax",
    "movq -8(%rsp), %rcx",
    // No call led here, so a return would put the processor's prediction of later ones out of step.
    "addq $$8, %rsp",
    "notrack jmpq *-8(%rsp)",
    `${SLOW}: movq %rax, %rdi`,
    ...jumpToReport(guard),
  ];
  return routineOperand(builder, `shadowcut.pair.${guard.access}${guard.size}`, lines);
}

/** Gives it as an operand, since LLVM deletes a file-local function that only the text of assembly names. */
function routineOperand({ appendix }: Builder, name: string, lines: readonly string[]): string {
  defineRoutine(appendix, `void @${name}()`, name, lines);
  return `${appendix.module.typedPointers ? "void ()*" : "ptr"} @${name}`;
}

export function defineRoutine(appendix: Appendix, signature: string, name: string, lines: readonly string[]): void {
  const body = `call void asm sideeffect "${lines.join("\\0A")}", ""()\n  unreachable`;
  appendix.need(name, `define internal ${signature} naked noinline nounwind uwtable {\n  ${body}\n}`);
}
