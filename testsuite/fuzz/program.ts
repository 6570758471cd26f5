/** From a plan, which is only numbers, to a C function `u64 f(n, m, x, f)` and the inputs that probe its boundaries. */
import { type Buffer, makeBuffer, type Sizes } from "./buffers.ts";
import { type Choices, reading, repeat, seeded, type Tape } from "./choices.ts";
import * as bytes from "./steps/bytes.ts";
import * as control from "./steps/control.ts";
import * as indices from "./steps/indices.ts";
import * as lifetimes from "./steps/lifetimes.ts";
import * as loops from "./steps/loops.ts";
import type { Step } from "./steps/parts.ts";
import { block, type Draft, type Lines, type Writer, writerFor } from "./writer.ts";

export interface Plan {
  readonly frame: Tape;
  readonly buffers: readonly Tape[];
  readonly steps: readonly Tape[];
  readonly inputSeed: number;
}

export interface Input extends Sizes {
  readonly x: number;
  readonly f: number;
}

export interface Program {
  readonly entry: string;
  readonly text: string;
  readonly inputs: readonly Input[];
  /** Whether a fault is on even when `f` is 0. */
  readonly alwaysFaulty: boolean;
}

/** The steps that most passes act on are listed again, to come up more often. */
const STEPS: readonly Step[] = [
  ...[loops, indices, bytes, lifetimes, control].flatMap(stepsOf),
  ...[loops.indexLoop, loops.indexLoop, loops.pointerLoop, loops.nest, loops.search, indices.checkedIndex],
  ...[bytes.neighbours, bytes.neighbours, bytes.repeats, bytes.copies, lifetimes.revisit],
  ...[lifetimes.frames, lifetimes.arena, bytes.widening],
];

/** By name, because loaders differ in the order that they give a module's exports. */
function stepsOf(family: Readonly<Record<string, Step>>): Step[] {
  return Object.keys(family)
    .sort()
    .map((name) => family[name]);
}

const LARGEST_M = 8;

export function randomPlan(random: Choices): Plan {
  const tape = (length: number) => repeat(length, () => random.below(2 ** 30));
  return {
    frame: tape(4),
    buffers: repeat(1 + random.below(2), () => tape(16)),
    steps: repeat(1 + random.below(4), () => tape(96)),
    inputSeed: random.below(2 ** 30),
  };
}

export function writeProgram(plan: Plan, prefix: string, poisons: boolean): Program {
  const draft: Draft = { prefix, poisons, declarations: [], names: 0, switches: 0, alwaysFaulty: false };
  const frame = reading(plan.frame);
  const element = frame.pick(["u32", "u8", "u8", "u16", "u32", "u64"]);
  const largest = frame.pick([64, 64, 16, 256, 256, 4096]);
  const type = frame.pick(["long", "int", "int", "u32", "u64", "short"]);
  const sizes = frame.pick([
    [`if (a < 1 || a > ${largest} || b < 1 || b > ${LARGEST_M}) return 0;`, `${type} n = a;`, "int m = b;"],
    [`${type} n = ((a - 1) & ${largest - 1}) + 1;`, `int m = ((b - 1) & ${LARGEST_M - 1}) + 1;`],
    [`${type} n = a;`, "int m = b;"],
  ]);
  const buffers = plan.buffers.map((tape, at) => makeBuffer(writerFor(draft, reading(tape)), "pq"[at]));
  const steps = plan.steps.flatMap((tape) => writeStep(writerFor(draft, reading(tape)), buffers, type));
  const entry = `${prefix}run`;
  const body = [
    ...sizes,
    "u64 sum = 0;",
    ...buffers.flatMap(({ setUp }) => setUp),
    ...steps,
    ...buffers.flatMap(({ tearDown }) => tearDown),
    "return sum;",
  ];
  const main = block(`NOINLINE u64 ${entry}(long a, long b, long x, long f)`, body);
  return {
    entry,
    text: [`#define T ${element}`, ...draft.declarations, ...main, "#undef T", ""].join("\n"),
    inputs: chooseInputs(seeded(plan.inputSeed), draft.switches, largest, buffers),
    alwaysFaulty: draft.alwaysFaulty,
  };
}

/** In a callee, a step sees no allocation: what is known of its buffers must come from the callers or from a test. */
function writeStep(w: Writer, buffers: readonly Buffer[], sizeType: string): Lines {
  const step = w.pick(STEPS);
  const linkage = w.pick([undefined, undefined, undefined, "NOINLINE", "NOINLINE", "NOINLINE static", "static"]);
  const [p, q] = [w.pick(buffers), w.pick(buffers)];
  const secondCall = w.pick([undefined, undefined, "direct", "indirect"]);
  const checksFirst = w.chance(30);
  const lines = step(w, p, q);
  if (!linkage) return lines;

  const name = w.name("step");
  const parameters = [
    ...buffers.map((buffer) => `T *${buffer.name}`),
    `${sizeType} n`,
    "int m, long x, long f, u64 sum",
  ];
  w.declare(...block(`${linkage} u64 ${name}(${parameters.join(", ")})`, [...lines, "return sum;"]));
  const call = (callee: string, first: string) =>
    `sum = ${callee}(${buffers.map((buffer) => (buffer === p ? first : buffer.name)).join(", ")}, n, m, x, f, sum);`;
  const calls = [...(checksFirst ? [`sum += ${p.name}[0] + ${p.name}[${p.length} - 1];`] : []), call(name, p.name)];
  if (!secondCall || p.block !== p.name) return calls;
  // Another caller, whose block may be too short.
  const other = `calloc(${p.length} * sizeof(T)${w.slip(-1, 60)}, 1)`;
  return [...calls, call(secondCall === "direct" ? name : `((__typeof__(&${name}))hidden(${name}))`, other)];
}

/** For no fault and for each fault in turn: sizes small, large and at their limits, and `x` around a buffer's ends. */
function chooseInputs(random: Choices, switches: number, largest: number, buffers: readonly Buffer[]): Input[] {
  const input = (f: number, round: number): Input => {
    const n = round === 0 ? largest : 1 + random.below(Math.min(largest, random.pick([4, 20, 70, largest])));
    const m = round === 0 && random.chance(50) ? LARGEST_M : 1 + random.below(LARGEST_M);
    const length = random.pick(buffers).lengthFor({ n, m });
    const x = round === 1 ? length : random.pick([length - 1, length, -1, -1, 0, 1, 3, random.below(2 * length)]);
    return { n, m, x, f };
  };
  return repeat(switches + 1, (f) => repeat(f === 0 ? 4 : 3, (round) => input(f, round))).flat();
}
