/** Reduces what a program did to the parts that Shadowcut promises to leave alone. */
import { basename } from "node:path";
import { check, type Environment, type Exit } from "./processes.ts";
import { DEFAULT_VERSION } from "./toolchain.ts";

export interface Report {
  /** Such as `heap-buffer-overflow`. */
  readonly kind: string;
  /** Such as `WRITE of size 4`. */
  readonly access?: string;
  /** Such as `0 bytes after 148-byte region`. */
  readonly place?: string;
  /** As `file:line`, from the access outward to the first line in one of the program's own sources. */
  readonly lines: readonly string[];
}

export interface Behaviour {
  readonly status: number | string;
  readonly stdout: string;
  readonly reports: readonly Report[];
}

/** One finished run of `program`. */
export interface Execution extends Exit {
  readonly program: string;
}

/** Starting the symbolizer costs more than the rest of a run, so reports keep raw addresses until `behaviours`. */
export function asanEnvironment(env: Environment = {}): Environment {
  return { ...env, ASAN_OPTIONS: `detect_leaks=0:print_legend=0:${env.ASAN_OPTIONS ?? ""}:symbolize=0` };
}

const PLACES = [
  /is located (\d+ bytes [a-z ]+ (?:\d+-byte region|global variable '[^']*'))/,
  /(at offset \d+) in frame/,
];

export async function behaviours(executions: readonly Execution[], sources: readonly string[]): Promise<Behaviour[]> {
  const found = executions.map(({ stderr, program }) =>
    stderr
      .split(/==ERROR: /)
      .slice(1)
      .map((text) => ({ text, frames: framesOf(text, program) })),
  );
  const linesAt = await symbolize([...new Set(found.flat().flatMap(({ frames }) => frames))]);
  const own = new Set(sources.map((source) => basename(source)));
  return executions.map(({ status, stdout }, at) => ({
    status,
    stdout,
    reports: found[at].map(({ text, frames }) => {
      // A wild pointer can fault inside an outlined guard, which has no source, whether it is ASan's or ours.
      const lines = frames.flatMap((frame) => linesAt.get(frame) ?? []).filter((line) => line !== "??:0");
      const last = lines.findIndex((line) => own.has(line.replace(/:\d+$/, "")));
      return {
        kind: /Sanitizer: (?:attempting |detected )?([\w-]+)/.exec(text)?.[1] ?? "unknown",
        access: /(?:READ|WRITE) of size \d+/.exec(text)?.[0],
        place: PLACES.map((pattern) => pattern.exec(text)?.[1]).find(Boolean),
        lines: lines.slice(0, Math.max(last, 0) + 1),
      };
    }),
  }));
}

/** The frames of a report's first stack that lie in `program`, as queries for the symbolizer. */
function framesOf(report: string, program: string): string[] {
  const stack = /(?:^ +#\d+ .*\n)+/m.exec(report)?.[0] ?? "";
  const frames = [...stack.matchAll(/\((.+?)\+(0x[0-9a-f]+)\)/g)];
  return frames.filter(([, module]) => module === program).map(([, , offset]) => `"${program}" ${offset}`);
}

/** For each query, its line and then the lines of the calls it was inlined through. */
async function symbolize(queries: readonly string[]): Promise<Map<string, string[]>> {
  if (queries.length === 0) return new Map();
  const command = [`llvm-symbolizer-${DEFAULT_VERSION}`, "--functions=none", "--basenames"];
  const answers = (await check(command, { input: `${queries.join("\n")}\n` })).stdout.split("\n\n");
  return new Map(queries.map((query, at) => [query, answers[at].split("\n").map((line) => line.replace(/:\d+$/, ""))]));
}

export function describeBehaviour({ status, stdout, reports }: Behaviour): string {
  const said = reports.map(({ kind, access, place, lines }) =>
    [kind, access, place, lines.join(" < ")].filter(Boolean),
  );
  return [`status ${status}`, `output ${JSON.stringify(stdout)}`, ...said.map((parts) => parts.join(", "))].join("; ");
}
