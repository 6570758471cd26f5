/** Child processes, the scratch directory, and the signals that must end both. */
import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { INTERRUPTS } from "../files.ts";
import { causeOf, failure } from "../messages.ts";
import { NOT_FOUND } from "./compiler.ts";

/** How a process ended: its status, or the signal that killed it. */
export type Exit = number | NodeJS.Signals;

export interface Finished {
  readonly exit: Exit;
  /** Empty unless standard error was a pipe. */
  readonly stderr: Buffer;
}

export interface RunOptions {
  readonly stdio: StdioOptions;
  /** Goes to standard input, which must be a pipe. */
  readonly input?: Uint8Array;
  readonly env?: NodeJS.ProcessEnv;
}

let child: ChildProcess | undefined;
let interrupt: NodeJS.Signals | undefined;
let scratch: string | undefined;

/** From here on an interrupt goes to the running child, and ends us once that has gone and we have cleaned up. */
export function catchInterrupts(): void {
  for (const signal of INTERRUPTS) {
    process.on(signal, () => {
      interrupt = signal;
      if (child) child.kill(signal);
      else exitAs(signal);
    });
  }
}

export function run([program, ...args]: readonly string[], { stdio, input, env }: RunOptions): Promise<Finished> {
  return new Promise((finish, reject) => {
    const chunks: Buffer[] = [];
    child = spawn(program, args, { stdio, env });
    child.stderr?.on("data", (chunk) => chunks.push(chunk));
    // A compiler may exit without reading its input.
    child.stdin?.on("error", () => {}).end(input);
    child.on("error", (error: NodeJS.ErrnoException) => {
      reject(failure(`cannot run ${program}: ${causeOf(error)}`, error.code === "ENOENT" ? NOT_FOUND : 126));
    });
    child.on("exit", () => interrupt && exitAs(interrupt));
    child.on("close", (status, signal) => {
      child = undefined;
      // Somebody stopped the compiler. Starting another in its place would defy them.
      if (signal && (signal === "SIGKILL" || INTERRUPTS.includes(signal))) exitAs(signal);
      finish({ exit: signal ?? status ?? 1, stderr: Buffer.concat(chunks) });
    });
  });
}

/** A private directory that lasts until `exitAs`. */
export function scratchDirectory(): string {
  const parent = process.env.TMPDIR || "/tmp";
  try {
    scratch ??= mkdtempSync(resolve(parent, "shadowcut-"));
    return scratch;
  } catch (error) {
    throw failure(`cannot make a directory in ${parent}: ${causeOf(error)}`);
  }
}

/** Where the module being compiled lies between the two stages. */
export function scratchModule(): string {
  return join(scratchDirectory(), "module.ll");
}

export function exitAs(exit: Exit): never {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  if (typeof exit === "number") process.exit(exit);
  // Node ignores SIGPIPE and keeps SIGUSR1 for itself. Dropping a signal's last listener restores its default action.
  if (exit !== "SIGKILL") process.on(exit, () => {}).removeAllListeners(exit);
  process.kill(process.pid, exit);
  process.exit(1);
}
