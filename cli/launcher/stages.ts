/** Cuts one `clang -cc1` job in two, at the point where ASan has instrumented the IR. */
import { basename } from "node:path";
import type { Settings } from "../flags.ts";
import type { Job } from "./driver.ts";

/** Jobs whose object holds more than the module's machine code, or is for another processor. */
const UNSPLITTABLE = /^-(flto|fthinlto-index|fembed-bitcode|fembed-offload-object|fcuda-is-device|fopenmp-is-)/;

/** Up to clang 16 the trace is named after the job's output, so it would follow the IR into our scratch directory. */
const UNNAMED_TRACE = "-ftime-trace";

/** Options, each with a value, that make the front end write a file. The back end would overwrite it. */
const FRONT_END_FILES = [
  "-dependency-file",
  "-header-include-file",
  "-serialize-diagnostic-file",
  "-diagnostic-log-file",
  "-opt-record-file",
];
const FRONT_END_SWITCHES = /^-(v$|ftime-trace|fmodule-output|stats-file=)/;

/** Options, each with a value, that make the back end write a file beside the object. */
const BACK_END_FILES = ["-split-dwarf-output", "-stack-usage-file"];

export function isSplittable(job: Job): boolean {
  return (
    job[1] === "-cc1" &&
    actionOf(job) > 0 &&
    job.at(-5) === "-o" &&
    job.at(-3) === "-x" &&
    job.some((word) => /^-fsanitize=(.*,)?address(,|$)/.test(word)) &&
    !job.some((word) => UNSPLITTABLE.test(word) || word === UNNAMED_TRACE)
  );
}

export function sourceOf(job: Job): string {
  return job[job.length - 1];
}

export function outputOf(job: Job): string {
  return job[job.length - 4];
}

/**
 * What makes a job write IR. The order of each value's uses sways code generation, but it is slow to write out,
 * so it is kept only where the object is meant to be clang's to the byte.
 */
export function irAction({ bisect, disable }: Settings): string[] {
  return bisect !== undefined || disable?.includes("all") ? ["-emit-llvm", "-emit-llvm-uselists"] : ["-emit-llvm"];
}

/** Guards in assembly are in AT&T syntax, which LLVM would copy as it is into an Intel listing for another assembler. */
export function settingsFor(job: Job, settings: Settings): Settings {
  const isVerbatim = job.includes("-no-integrated-as") && job.includes("-x86-asm-syntax=intel");
  return isVerbatim ? { ...settings, disable: [...(settings.disable ?? []), "cheapen"] } : settings;
}

/** Source to instrumented IR. */
export function frontEnd(job: Job, ir: string, settings: Settings): Job {
  return job.with(-4, ir).toSpliced(actionOf(job), 1, ...irAction(settings));
}

/** IR to the job's own output, with no further optimization or instrumentation. */
export function backEnd(job: Job, ir: string): Job {
  // Invalid IR must be refused, not compiled. Reading it verifies it where there is debug information, and from clang 21.
  const verifiedOnReading = majorVersion(job) >= 21 || job.some((word) => word.startsWith("-debug-info-kind="));
  const options = without(job.slice(0, -3), FRONT_END_FILES).filter(
    (word) => !FRONT_END_SWITCHES.test(word) && (verifiedOnReading || word !== "-disable-llvm-verifier"),
  );
  return [...options, "-disable-llvm-passes", "-Wno-override-module", "-x", "ir", ir];
}

/** The whole job, run for its diagnostics alone: it leaves the back end's files as they are. */
export function rehearsal(job: Job, output: string): Job {
  return without(job.with(-4, output), BACK_END_FILES);
}

/** Optimization records come from both halves, so only a whole job writes a whole one. */
export function needsRehearsal(job: Job): boolean {
  return job.includes("-opt-record-file");
}

export function stackUsageFile(job: Job): string | undefined {
  return job.find((_, at) => job[at - 1] === "-stack-usage-file");
}

/** The last action on a command line is the one that counts. */
function actionOf(job: Job): number {
  const at = job.findLastIndex((word) => /^-(S|E|emit-(obj|llvm|llvm-bc|llvm-only|pch)|fsyntax-only)$/.test(word));
  return job[at] === "-emit-obj" || job[at] === "-S" ? at : -1;
}

function majorVersion(job: Job): number {
  return Number.parseInt(basename(job[job.indexOf("-resource-dir") + 1]), 10);
}

function without(job: Job, options: readonly string[]): Job {
  return job.filter((word, at) => !options.includes(word) && !options.includes(job[at - 1]));
}
