/** Guards, and sums of them. The HTML page shares this file, so it uses nothing of Node's. */

import type { Decision, Verdict } from "../../passes/index.ts";
import { groupBy } from "../../src/collections.ts";

/** A decision, placed in a whole build. */
export interface Guard extends Pick<Decision, "access" | "size" | "verdict" | "reason" | "detail"> {
  /** Without debug information, the object's source. */
  readonly file: string;
  /** 0 where it is not known. */
  readonly line: number;
  readonly column: number;
  /** The source function that holds the line. */
  readonly function: string;
  /** The function whose code holds the guard, if that is another. */
  readonly inlinedInto?: string;
  /** Whether `file` is a system header. */
  readonly system: boolean;
  /** How often it ran in a stock build, and in ours. 0 without counts. */
  readonly before: number;
  readonly after: number;
}

export type Tally = Readonly<Record<"guards" | Verdict | "before" | "after", number>>;

export interface Row extends Tally {
  readonly name: string;
  /** For a function, the file that holds it. */
  readonly file?: string;
}

export const VERDICTS: readonly Verdict[] = ["removed", "covered", "kept"];
export const DIMENSIONS = ["reason", "file", "function"] as const;
export type Dimension = (typeof DIMENSIONS)[number];

export function tally(guards: readonly Guard[]): Tally {
  const sum = { guards: guards.length, removed: 0, covered: 0, kept: 0, before: 0, after: 0 };
  for (const guard of guards) {
    sum[guard.verdict]++;
    sum.before += guard.before;
    sum.after += guard.after;
  }
  return sum;
}

/** The percentage of guards that are removed or covered. Where there is none, there is none left to remove. */
export function optimizedShare({ guards, kept }: Tally): number {
  return guards === 0 ? 100 : (100 * (guards - kept)) / guards;
}

/** Static functions in different files may share a name. */
export function functionKey(guard: Guard): string {
  return `${guard.function}\0${guard.file}`;
}

/** Those with the most left to gain come first. */
export function rowsBy(dimension: Dimension, guards: readonly Guard[]): Row[] {
  const groups = groupBy(guards, dimension === "function" ? functionKey : (guard) => guard[dimension]);
  return [...groups.values()]
    .map((group) => ({
      name: group[0][dimension],
      file: dimension === "function" ? group[0].file : undefined,
      ...tally(group),
    }))
    .sort((a, b) => b.after - a.after || b.kept - a.kept || b.guards - a.guards || (a.name < b.name ? -1 : 1));
}

/** Unrolling and inlining copy one access many times. Copies that fared alike are one finding. */
export interface Finding extends Guard {
  readonly copies: number;
}

export function findings(guards: readonly Guard[]): Finding[] {
  const key = (g: Guard) => [g.file, g.line, g.column, g.function, g.access, g.size, g.verdict, g.reason, g.detail];
  return [...groupBy(guards, (guard) => key(guard).join("\0")).values()].map((group) => {
    const { before, after } = tally(group);
    const hosts = [...new Set(group.flatMap((guard) => guard.inlinedInto ?? []))];
    const inlinedInto = hosts.length > 2 ? `${hosts[0]} and ${hosts.length - 1} others` : hosts.join(" and ");
    return { ...group[0], inlinedInto: inlinedInto || undefined, copies: group.length, before, after };
  });
}

/** The guards that still ran, most often first. */
export function hottest(guards: readonly Guard[]): Finding[] {
  return findings(guards.filter((guard) => guard.after > 0)).sort((a, b) => b.after - a.after);
}
