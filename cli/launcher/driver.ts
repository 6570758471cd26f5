/** Asks clang's driver what it would run. */
import { fstatSync } from "node:fs";
import { run, scratchDirectory } from "./processes.ts";

/** A program and its arguments. */
export type Job = readonly string[];

export interface Plan {
  readonly jobs: readonly Job[];
  /** What the driver itself would have printed, such as a warning of an unused argument. */
  readonly remarks: string;
  /** clang's major version. */
  readonly version: number;
}

const JOB = /^(?: \(in-process\)\n)?((?: "(?:[^"\\]|\\.)*")+)\n/gms;
const BANNER = /^(.*\bversion \d.*|(Target|Thread model|InstalledDir|Build config|Configuration file): .*)\n/gm;

/** Undefined when the driver rejects the command. `words` are `args` with the response files expanded. */
export async function askDriver(
  [compiler, ...args]: readonly string[],
  words: readonly string[],
): Promise<Plan | undefined> {
  const added = ["-###", ...terminalFlags(words)];
  // The files that pass between jobs are named here, so they land in our directory and go with it.
  const env = { ...process.env, TMPDIR: scratchDirectory() };
  const { exit, stderr } = await run([compiler, ...added, ...args], { stdio: ["ignore", "ignore", "pipe"], env });
  const text = stderr.toString();
  const prose = text.replace(JOB, "");
  // Before version 18, `-###` exits with 0 after an error.
  if (exit !== 0 || /\berror: /.test(prose)) return undefined;
  return {
    jobs: [...text.matchAll(JOB)].map(([, line]) => unrecord(parseJob(line), added)),
    remarks: words.includes("-v") ? text.replace(JOB, unquoteAsVerbose) : prose.replace(BANNER, ""),
    version: Number(/\bversion (\d+)/.exec(prose)?.[1] ?? 0),
  };
}

const WORD = / "((?:[^"\\]|\\.)*)"/gs;

function parseJob(line: string): Job {
  return [...line.matchAll(WORD)].map(([, word]) => word.replace(/\\(.)/gs, "$1"));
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

/** The driver looks at its standard error to choose colour and width, and we give it a pipe. These say what it would see. */
function terminalFlags(words: readonly string[]): string[] {
  if (!fstatSync(2).isCharacterDevice() || !require("node:tty").isatty(2)) return [];
  const { TERM = "", NO_COLOR, COLUMNS = "" } = process.env;
  const colour = !NO_COLOR && /^(ansi|cygwin|linux)$|^(screen|tmux|xterm|vt100|rxvt)|color$/.test(TERM);
  const width = /^[1-9]\d*$/.test(COLUMNS) && !words.some((word) => word.startsWith("-fmessage-length="));
  return [...(colour ? ["-fcolor-diagnostics"] : []), ...(width ? [`-fmessage-length=${COLUMNS}`] : [])];
}
