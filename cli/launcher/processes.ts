/** Child processes, the scratch directory, and the signals that must end both. */
import { type ChildProcess, type IOType, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmdirSync, rmSync, unlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { INTERRUPTS } from "../files.ts";
import { causeOf, failure } from "../messages.ts";
import { NOT_FOUND } from "./compiler.ts";

/** How a process ended: its status, or the signal that killed it. */
export type Exit = number | NodeJS.Signals;

export interface Finished {
  readonly exit: Exit;
  readonly stderr: Buffer;
}

interface RunOptions {
  /** The descriptors from 1 up. */
  readonly stdio: readonly (IOType | number)[];
  /** Takes the place of our own standard input. */
  readonly input?: Uint8Array;
  readonly env?: NodeJS.ProcessEnv;
}

type CaptureOptions = Omit<RunOptions, "stdio"> & { readonly stdout?: IOType };

let catching = false;
let child: ChildProcess | undefined;
let interrupt: NodeJS.Signals | undefined;
let scratch: string | undefined;

/** From here on an interrupt goes to the running child, and ends us once that has gone and we have cleaned up. */
function catchInterrupts(): void {
  if (catching) return;
  catching = true;
  for (const signal of INTERRUPTS) {
    process.on(signal, () => {
      interrupt = signal;
      if (child) child.kill(signal);
      else exitAs(signal);
    });
  }
}

export function run([program, ...args]: readonly string[], { stdio, input, env }: RunOptions): Promise<Exit> {
  catchInterrupts();
  return new Promise((finish, reject) => {
    child = spawn(program, args, { stdio: [input ? "pipe" : "inherit", ...stdio], env });
    // A compiler may exit without reading its input.
    child.stdin?.on("error", () => {}).end(input);
    child.on("error", (error: NodeJS.ErrnoException) => {
      reject(failure(`cannot run ${program}: ${causeOf(error)}`, error.code === "ENOENT" ? NOT_FOUND : 126));
    });
    child.on("exit", (status, signal) => {
      child = undefined;
      if (interrupt) exitAs(interrupt);
      // Somebody stopped the compiler. Starting another in its place would defy them.
      if (signal && (signal === "SIGKILL" || INTERRUPTS.includes(signal))) exitAs(signal);
      finish(signal ?? status ?? 1);
    });
  });
}

/** Huge pages and longer free lists for glibc's malloc, which win back part of the time that we add to a compile. */
const MALLOC_TUNING = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=8388608:glibc.malloc.tcache_count=1000";

/** Runs a command and holds back its standard error. That goes through a file, since Node is slow to set up a pipe. */
export async function capture(command: readonly string[], options: CaptureOptions = {}): Promise<Finished> {
  const path = join(scratchDirectory(), "stderr");
  const descriptor = openSync(path, "w");
  try {
    const env = { GLIBC_TUNABLES: MALLOC_TUNING, ...(options.env ?? process.env) };
    const exit = await run(command, { ...options, env, stdio: [options.stdout ?? "inherit", descriptor] });
    return { exit, stderr: readFileSync(path) };
  } finally {
    closeSync(descriptor);
  }
}

/** A private directory that lasts until `exitAs`. */
export function scratchDirectory(): string {
  catchInterrupts();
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

/** The general way comes second, since Node takes longer to load it than to do all this. */
function removeScratch(directory: string): void {
  try {
    for (const name of readdirSync(directory)) unlinkSync(join(directory, name));
    rmdirSync(directory);
  } catch {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function exitAs(exit: Exit): never {
  if (scratch) removeScratch(scratch);
  if (typeof exit === "number") process.exit(exit);
  // Node ignores SIGPIPE and keeps SIGUSR1 for itself. Dropping a signal's last listener restores its default action.
  if (exit !== "SIGKILL") process.on(exit, () => {}).removeAllListeners(exit);
  process.kill(process.pid, exit);
  process.exit(1);
}
