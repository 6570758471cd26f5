/** Runs the driver's jobs, with the optimizer in the middle of each one that compiles with ASan. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { loadBundle } from "../bundles.ts";
import { readInput, writeAtomically } from "../files.ts";
import type { Settings } from "../flags.ts";
import { causeOf, failure } from "../messages.ts";
import type { Unit } from "../report/record.ts";
import type { Job, Plan } from "./driver.ts";
import { capture, type Finished, scratchDirectory, scratchModule } from "./processes.ts";
import {
  backEnd,
  frontEnd,
  isSplittable,
  needsRehearsal,
  outputOf,
  rehearsal,
  settingsFor,
  sourceOf,
  stackUsageFile,
} from "./stages.ts";

/** Returns all that is to go to standard error. Throws, having printed nothing, if anything fails. */
export async function runJobs(plan: Plan, settings: Settings, stdin?: Uint8Array): Promise<Buffer> {
  const said: Uint8Array[] = [Buffer.from(plan.remarks)];
  for (const job of plan.jobs) {
    const input = sourceOf(job) === "-" ? stdin : undefined;
    if (isSplittable(job)) said.push(await compile(job, plan, settings, input));
    else said.push(succeeded(await capture(job, { input }), `${basename(job[0])} failed`));
  }
  return Buffer.concat(said);
}

async function compile(job: Job, plan: Plan, settings: Settings, input?: Uint8Array): Promise<Buffer> {
  const [source, ir] = [sourceOf(job), scratchModule()];
  const early = plan.headStart ?? (await capture(frontEnd(job, ir, settings), { input }));
  let diagnostics = succeeded(early, `${source}: clang could not write its IR`);

  const { rewrite } = loadBundle("optimizer");
  const rewritten = rewrite(readInput(ir, `the IR of ${source}`), unitOf(job, plan), settingsFor(job, settings));
  try {
    writeFileSync(ir, rewritten.output);
  } catch (error) {
    throw failure(`cannot write ${ir}: ${causeOf(error)}`);
  }

  const late = succeeded(await capture(backEnd(job, ir)), `${source}: clang rejected the rewritten IR`);
  // Without debug information, `-fstack-usage` names the file that the back end read.
  const usage = stackUsageFile(job);
  if (usage && existsSync(usage))
    writeAtomically(
      usage,
      readFileSync(usage, "utf8").replaceAll(ir, () => source),
    );
  // A back end that reads IR cannot point into the source. If it has anything to say, the whole job says it properly.
  if (late.length > 0 || needsRehearsal(job)) {
    const whole = succeeded(await capture(rehearsal(job, ir), { input }), `${source}: clang failed`);
    diagnostics = Buffer.concat([Buffer.from(plan.headStart ? driverLines(diagnostics) : ""), whole]);
  }
  return Buffer.concat([diagnostics, Buffer.from(rewritten.finish())]);
}

/** After a head start the driver's warnings, which begin with its name, are mixed with the front end's. */
function driverLines(diagnostics: Buffer): string {
  return /^(clang[^\s:]*: .*\n)*/.exec(diagnostics.toString())?.[0] ?? "";
}

function succeeded({ exit, stderr }: Finished, complaint: string): Buffer {
  if (exit === 0) return stderr;
  const text = stripVTControlCharacters(stderr.toString());
  const cause = /error: (.*)/i.exec(text)?.[1] ?? (text.split("\n")[0] || `it ended with ${exit}`);
  throw failure(`${complaint} (${cause})`);
}

export function unitsOf(plan: Plan): Unit[] {
  return plan.jobs.filter(isSplittable).map((job) => unitOf(job, plan));
}

function unitOf(job: Job, { jobs }: Plan): Unit {
  const source = sourceOf(job);
  const systemDirectories = job.filter((_, at) => /^-(internal-(externc-)?)?isystem$/.test(job[at - 1]));
  if (outputOf(job) === "-") return { source, object: `-(${source})`, systemDirectories };
  if (!outputOf(job).startsWith(scratchDirectory())) return { source, object: outputOf(job), systemDirectories };
  // An object that only passes between jobs has a new name each time, so it goes by the output that it ends up in.
  const consumer = jobs.find((other) => other !== job && other.includes(outputOf(job))) ?? job;
  return { source, object: `${consumer[consumer.lastIndexOf("-o") + 1]}(${source})`, systemDirectories };
}
