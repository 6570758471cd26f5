/** V8 aborts when its heap is full, which would break the build. So a module is sized up before it is optimized. */
import { getHeapStatistics } from "node:v8";
import { type Failure, failure } from "./messages.ts";

/** The optimizer holds about 20 bytes for each byte of code. The rest is room for garbage. */
const HEAP_PER_BYTE = 32;
const MIB = 2 ** 20;

interface Shortage extends Failure {
  readonly heapMiB: number;
}

/** Debug metadata comes last, and stays in the buffer. */
export function bytesOfCode(ir: Buffer): number {
  const metadata = ir.indexOf("\n!0 = ");
  return metadata < 0 ? ir.length : metadata;
}

export function requireHeapFor(ir: Buffer, name: string): void {
  const { heap_size_limit: limit } = getHeapStatistics();
  if (ir.length * HEAP_PER_BYTE <= limit) return;
  const heapMiB = Math.ceil((bytesOfCode(ir) * HEAP_PER_BYTE) / MIB);
  if (heapMiB * MIB <= limit) return;
  throw Object.assign(failure(`${name} is too large: it needs ${heapMiB} MiB of memory`), { heapMiB });
}

/**
 * The command that runs us again with the heap that `error` asks for, if the machine has that much.
 * A heap cannot grow past the limit it starts with, and setting one always would slow every start.
 */
export function roomierCommand(error: unknown): string[] | undefined {
  const heapMiB = (error as Partial<Shortage> | undefined)?.heapMiB;
  if (heapMiB === undefined) return undefined;
  const machine = Math.min(process.getBuiltinModule("node:os").totalmem(), process.constrainedMemory() || Infinity);
  const args = process.argv.slice(1);
  const readsOnce = args.some((arg, at) => (arg === "-" || arg.startsWith("/dev/")) && args[at - 1] !== "-o");
  return readsOnce || heapMiB * MIB > machine
    ? undefined
    : [process.execPath, `--max-old-space-size=${heapMiB}`, ...args];
}
