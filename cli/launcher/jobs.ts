/** Runs the driver's jobs, with the optimizer in the middle of each one that compiles with ASan. */
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { loadBundle } from "../bundles.ts";
import { readInput } from "../files.ts";
import type { Settings } from "../flags.ts";
import { causeOf, failure } from "../messages.ts";
import type { Job, Plan } from "./driver.ts";
import { run, scratchDirectory } from "./processes.ts";
import { backEnd, frontEnd, isSplittable, needsRehearsal, outputOf, rehearsal, sourceOf } from "./stages.ts";

/** Returns all that is to go to standard error. Throws, having printed nothing, if anything fails. */
export async function runJobs(plan: Plan, settings: Settings, stdin?: Uint8Array): Promise<Buffer> {
  const said: Uint8Array[] = [Buffer.from(plan.remarks)];
  for (const job of plan.jobs) {
    const input = sourceOf(job) === "-" ? stdin : undefined;
    if (isSplittable(job)) said.push(await compile(job, plan, settings, input));
    else said.push(await runJob(job, `${basename(job[0])} failed`, input));
  }
  return Buffer.concat(said);
}

async function compile(job: Job, plan: Plan, settings: Settings, input?: Uint8Array): Promise<Buffer> {
  const source = sourceOf(job);
  const ir = join(scratchDirectory(), "module.ll");
  const exact = settings.bisect !== undefined || settings.disable?.includes("all") === true;
  let diagnostics = await runJob(frontEnd(job, ir, exact), `${source}: clang could not write its IR`, input);

  // An object that only passes between jobs has a new name each time, so its record goes by the final output's.
  const last = plan.jobs[plan.jobs.length - 1];
  const object = outputOf(job).startsWith(scratchDirectory()) ? last[last.lastIndexOf("-o") + 1] : outputOf(job);
  const { rewrite } = loadBundle("optimizer");
  const rewritten = rewrite(readInput(ir, `the IR of ${source}`), { source, object }, settings);
  try {
    writeFileSync(ir, rewritten.output);
  } catch (error) {
    throw failure(`cannot write ${ir}: ${causeOf(error)}`);
  }

  const late = await runJob(backEnd(job, ir, plan.version), `${source}: clang rejected the rewritten IR`);
  // A back end that reads IR cannot point into the source. If it has anything to say, the whole job says it properly.
  if (late.length > 0 || needsRehearsal(job)) {
    diagnostics = await runJob(rehearsal(job, ir), `${source}: clang failed`, input);
  }
  return Buffer.concat([diagnostics, Buffer.from(rewritten.finish())]);
}

async function runJob(job: Job, complaint: string, input?: Uint8Array): Promise<Buffer> {
  const { exit, stderr } = await run(job, { stdio: [input ? "pipe" : "inherit", "inherit", "pipe"], input });
  if (exit === 0) return stderr;
  const text = stripVTControlCharacters(stderr.toString());
  const cause = /error: (.*)/i.exec(text)?.[1] ?? (text.split("\n")[0] || `it ended with ${exit}`);
  throw failure(`${complaint} (${cause})`);
}
