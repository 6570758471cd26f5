/**
 * `shadowcut clang ARGS...`
 *
 * One rule keeps the diagnostics and the exit status the compiler's: we speak only if every job succeeds.
 * After any failure the command runs again, unchanged, and that run is the answer.
 */
import { fstatSync, lstatSync, rmSync, statSync } from "node:fs";
import { loadBundle } from "../bundles.ts";
import { readInput } from "../files.ts";
import { parseFlags, type Settings } from "../flags.ts";
import { roomierCommand } from "../memory.ts";
import { causeOf, failure, isFailure, message, toStderr, toStdout, USAGE } from "../messages.ts";
import { BUILD, VERSION } from "../version.ts";
import { DESCRIPTOR, expandResponseFiles, mayCompileWithAsan } from "./arguments.ts";
import { isClang, locate } from "./compiler.ts";
import { askDriver, type Plan } from "./driver.ts";
import { takeHeadStart } from "./head-start.ts";
import { runJobs, unitsOf } from "./jobs.ts";
import { type Exit, run } from "./processes.ts";
import { isSplittable, sourceOf } from "./stages.ts";

/** Our flags can stand among the compiler's with this prefix. There ccache hashes them and distcc forwards them. */
const PREFIX = "--shadowcut-";

export async function launch(line: readonly string[], outer: Settings): Promise<Exit> {
  const command = line.filter((word) => !word.startsWith(PREFIX));
  const inline = line.filter((word) => word.startsWith(PREFIX)).map((word) => word.replace(PREFIX, "--"));
  const { settings } = parseFlags(
    inline.filter((word) => word !== "--identity"),
    outer,
  );
  if (inline.includes("--identity")) return printIdentity(command[0], settings);

  const words = expandResponseFiles(command.slice(1));
  if (!mayCompileWithAsan(words) || !isClang(command[0])) return runUnchanged(command);

  let plan: Plan | undefined;
  let stdin: Buffer | undefined;
  try {
    plan = (await takeHeadStart(command, words, settings)) ?? (await askDriver(command, words));
    if (plan?.jobs.some(isSplittable)) {
      if (plan.jobs.some((job) => sourceOf(job) === "-")) stdin = readInput("-");
      toStderr(await runJobs(plan, settings, stdin));
      return 0;
    }
  } catch (error) {
    if ((isFailure(error) && error.status === USAGE) || (!stdin && roomierCommand(error))) throw error;
    const exit = await runUnchanged(command, stdin);
    if (plan && settings.reportDir) loadBundle("optimizer").forget(unitsOf(plan), settings.reportDir);
    return exit === 0 ? ownUp(causeOf(error), plan, settings) : exit;
  }
  return runUnchanged(command);
}

/** The compiler managed what we did not, so the fault was ours. */
function ownUp(cause: string, plan: Plan | undefined, settings: Settings): Exit {
  if (settings.strict) {
    for (const job of plan?.jobs ?? []) removeOutput(job);
    throw failure(cause);
  }
  toStderr(message("warning", `${cause}; built without Shadowcut`));
  return 0;
}

/** A failed command must leave nothing that looks up to date. */
function removeOutput(job: readonly string[]): void {
  const output = job[job.lastIndexOf("-o") + 1];
  if (job.includes("-o") && lstatSync(output, { throwIfNoEntry: false })?.isFile()) rmSync(output);
}

function runUnchanged(command: readonly string[], input?: Uint8Array): Promise<Exit> {
  const inherited = [1, 2, ...namedDescriptors(command)];
  const stdio = Array.from({ length: Math.max(...inherited) }, (_, at) =>
    inherited.includes(at + 1) ? at + 1 : "ignore",
  );
  return run(command, { stdio, input });
}

/** Node closes every descriptor past 2 in a child, but `<(...)` needs its own. */
function namedDescriptors(command: readonly string[]): number[] {
  return command.flatMap((word) => {
    const descriptor = Number(DESCRIPTOR.exec(word)?.[1]);
    try {
      return descriptor > 2 && fstatSync(descriptor) ? [descriptor] : [];
    } catch {
      return [];
    }
  });
}

/** Everything besides the command line that decides the object, for ccache's `compiler_check`. */
function printIdentity(compiler: string, settings: Settings): Exit {
  const path = locate(compiler);
  if (!path) throw failure(`cannot find ${compiler}`);
  const { size, mtimeMs } = statSync(path);
  toStdout(`shadowcut ${VERSION} ${BUILD}\n${JSON.stringify(settings)}\n${path} ${size} ${mtimeMs}\n`);
  return 0;
}
