import { writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";

/** A fault of the command line, the input or the machine. It is shown as one line, without a stack trace. */
export interface Failure extends Error {
  readonly status: number;
}

export const USAGE = 2;

// Not a class: each bundle would have its own copy of it, and `instanceof` would not see across them.
export function failure(message: string, status = 1): Failure {
  return Object.assign(new Error(message), { name: "Failure", status });
}

export function isFailure(error: unknown): error is Failure {
  return error instanceof Error && error.name === "Failure";
}

/** The cause of an error in one line. For a system call, it is the system's own words. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || error.message.split("\n")[0];
}

export function message(level: "error" | "warning" | "note", text: string): string {
  return `shadowcut: ${level}: ${text}\n`;
}

export function toStdout(data: string | Uint8Array): void {
  write(1, data);
}

export function toStderr(data: string | Uint8Array): void {
  write(2, data);
}

/** `process.stderr` would load Node's streams, and make a pipe that other compilers share non-blocking. */
function write(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") pause();
      else if (code === "EPIPE" || descriptor === 2) return;
      else throw failure(`cannot write to standard output: ${causeOf(error)}`);
    }
  }
}

/** Waits a moment for a descriptor that another process made non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
