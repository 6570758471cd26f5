/** What the commands in this directory share. */
import { InvalidArgumentError } from "commander";

/** Runs a command's body. An error ends it with a message and status 1, and no stack trace. */
export function runScript(name: string, main: () => Promise<unknown>): void {
  main().catch((error) => {
    progress("");
    console.error(`${name}: error: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  });
}

/** On a terminal each message replaces the last, and an empty one clears it. In a log each is a line. */
export function progress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  else if (text) console.error(text);
}

export function atLeast(least: number): (value: string) => number {
  return (value) => {
    if (/^\d{1,9}$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}
