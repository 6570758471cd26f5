/**
 * Starting clang costs as much as compiling a small file, and `-###` is one more start.
 * For the usual `-c FILE -o OBJECT` a single start does two things: the driver runs the front end, and logs the job.
 */
import { existsSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Settings } from "../flags.ts";
import { locate } from "./compiler.ts";
import { type Job, type Plan, parseJobs } from "./driver.ts";
import { capture, scratchDirectory, scratchModule } from "./processes.ts";
import { irAction, isSplittable, outputOf } from "./stages.ts";
import { settleColour, terminalFlags } from "./terminal.ts";

/** Arguments that rule it out. Should one be missing here, the job in the log gives it away. */
const ELABORATE = [
  // Not one job that compiles a file to an object with ASan.
  /^(-|--|-S|-arch|-o.+|--output.*|--config.*|-fno-sanitize=.*(address|all).*)$/,
  /^--?(save-temps|f?no-integrated-|fmodule-output)/,
  // The driver derives something from the output's name, or repeats its own arguments.
  /^(-v$|-Wp,|--write-|--?serialize-|-[fg]record-|-gsplit-dwarf|--?coverage)/,
  /^-(ftest-coverage|fprofile-arcs|ftime-trace|fstack-usage|fsave-optimization|foptimization-record|save-stats)/,
];

/** Undefined when the command is not that simple. Nothing is lost then but time: `askDriver` starts afresh. */
export async function takeHeadStart(
  [compiler, ...args]: readonly string[],
  words: readonly string[],
  settings: Settings,
): Promise<Plan | undefined> {
  const object = words.includes("-o") ? words[words.lastIndexOf("-o") + 1] : undefined;
  if (!object || !words.includes("-c") || words.some((word) => ELABORATE.some((kind) => kind.test(word))))
    return undefined;
  // A wrapper such as ccache may run the compiler twice, or not at all.
  if (process.env.CC_PRINT_OPTIONS || !basename(locate(compiler) ?? "").startsWith("clang")) return undefined;

  const [ir, log, action] = [scratchModule(), join(scratchDirectory(), "jobs"), irAction(settings)];
  const before = [...terminalFlags(words), ...action.flatMap((flag) => ["-Xclang", flag])];
  const after = [...dependencyFlags(words, object), "-o", ir];
  const headStart = await capture([compiler, ...before, ...settleColour(args), ...after], {
    env: { ...process.env, CC_PRINT_OPTIONS: "1", CC_PRINT_OPTIONS_FILE: log },
  });

  const text = existsSync(log) ? readFileSync(log, "utf8").replace("[Logging clang options]", "") : "";
  const jobs = text.includes("\uFFFD") ? [] : parseJobs(text);
  if (jobs.length !== 1) return undefined;
  const job: Job = jobs[0].toSpliced(jobs[0].indexOf(action[0]), action.length);
  const mentions = job.filter((word) => word.includes(scratchDirectory())).length;
  if (!isSplittable(job) || outputOf(job) !== ir || mentions !== 1) return undefined;
  return { jobs: [job.with(-4, object)], remarks: "", headStart };
}

/** Spells out what the driver would otherwise derive from the output's name. */
function dependencyFlags(words: readonly string[], object: string): string[] {
  const has = (flag: RegExp) => words.some((word) => flag.test(word));
  if (!has(/^-MM?D$/)) return [];
  const file = `${object.slice(0, object.length - extname(object).length)}.d`;
  return [...(has(/^-MF/) ? [] : ["-MF", file]), ...(has(/^-M[TQ]/) ? [] : ["-MQ", object])];
}
