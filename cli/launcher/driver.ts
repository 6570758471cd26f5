/** Asks clang's driver what it would run. */
import { isUtf8 } from "node:buffer";
import { capture, type Finished, scratchDirectory } from "./processes.ts";
import { settleColour, terminalFlags } from "./terminal.ts";

/** A program and its arguments. */
export type Job = readonly string[];

export interface Plan {
  readonly jobs: readonly Job[];
  /** What the driver itself would have printed, such as a warning of an unused argument. */
  readonly remarks: string;
  /** Set when the front end of the only job has run already. */
  readonly headStart?: Finished;
}

const JOB = /^(?: \(in-process\)\n)?((?: "(?:[^"\\]|\\.)*")+)\n/gms;
const WORD = / "((?:[^"\\]|\\.)*)"/gs;
const BANNER = /^(.*\bversion \d.*|(Target|Thread model|InstalledDir|Build config|Configuration file): .*)\n/gm;

/** Undefined when the driver rejects the command. `words` are `args` with the response files expanded. */
export async function askDriver(
  [compiler, ...args]: readonly string[],
  words: readonly string[],
): Promise<Plan | undefined> {
  const added = ["-###", ...terminalFlags(words)];
  // The files that pass between jobs are named here, so they land in our directory and go with it.
  const env = { ...process.env, TMPDIR: scratchDirectory() };
  const { exit, stderr } = await capture([compiler, ...added, ...settleColour(args)], {
    stdout: "ignore",
    env,
  });
  const text = stderr.toString();
  const prose = text.replace(JOB, "");
  // Older drivers exit with 0 after an error.
  if (exit !== 0 || /\berror: /.test(prose)) return undefined;
  // Node cannot pass on an argument that is not UTF-8, as one from a response file may be.
  if (!isUtf8(stderr)) return undefined;
  return {
    jobs: parseJobs(text).map((job) => unrecord(job, added)),
    remarks: words.includes("-v") ? text.replace(JOB, unquoteAsVerbose) : prose.replace(BANNER, ""),
  };
}

export function parseJobs(text: string): Job[] {
  const unquote = ([, word]: RegExpMatchArray) => word.replace(/\\(.)/gs, "$1");
  return [...text.matchAll(JOB)].map(([, line]) => [...line.matchAll(WORD)].map(unquote));
}

/** `-v` quotes the program, and only those arguments that need it. */
function unquoteAsVerbose(job: string): string {
  let first = true;
  return job.replace(WORD, (quoted, word) => {
    const keep = first || /[ "\\$]/.test(word);
    first = false;
    return keep ? quoted : ` ${word}`;
  });
}

/** `-frecord-command-line` and its kin copy the driver's arguments into the object, and ours do not belong there. */
function unrecord(job: Job, added: readonly string[]): Job {
  const records = (flag: string) => flag === "-record-command-line" || flag === "-dwarf-debug-flags";
  return job.map((word, at) => (records(job[at - 1]) ? word.replace(` ${added.join(" ")}`, "") : word));
}
