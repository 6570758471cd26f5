/** CPU time and peak memory of a command. Node cannot ask for a child's, and time(1) rounds to 10 ms, so usage.c does it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { check, type RunOptions, run } from "../../testsuite/support/processes.ts";

export interface Usage {
  /** User and system time. */
  readonly seconds: number;
  /** Resident memory of the largest process. */
  readonly peakBytes: number;
}

export type Meter = (command: readonly string[], options?: RunOptions) => Promise<Usage & { stdout: string }>;

export async function makeMeter(clang: string, directory: string): Promise<Meter> {
  const tool = join(directory, "usage");
  await check([clang, "-O1", join(import.meta.dirname, "usage.c"), "-o", tool]);
  let serial = 0;
  return async (command, options) => {
    const file = `${tool}-${serial++}`;
    const { status, stdout, stderr } = await run([tool, file, ...command], options);
    if (status !== 0) throw new Error(`${command.join(" ")} ended with ${status}\n${stderr.slice(-4000).trimEnd()}`);
    // A function that Shadowcut gave up on would otherwise pass for a poor result.
    for (const warning of stderr.match(/^shadowcut: warning: .*/gm) ?? []) console.error(warning);
    const [seconds, peakBytes] = readFileSync(file, "utf8").split(" ").map(Number);
    return { seconds, peakBytes, stdout };
  };
}
