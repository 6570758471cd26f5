import type { Build } from "./build.ts";
import { type Comparison, compare } from "./compare.ts";
import { type Dimension, type Finding, type Guard, hottest, type Row, rowsBy, type Tally, tally } from "./tally.ts";

/** A whole build in figures. `report --json` prints exactly this. */
export interface Summary {
  readonly format: "shadowcut-report";
  readonly version: 1;
  readonly objects: number;
  /** Every guard, listed or not. */
  readonly total: Tally;
  /** Guards in system headers that the lists leave out. */
  readonly hidden: number;
  readonly by: Readonly<Record<Dimension, readonly Row[]>>;
  readonly warnings: readonly string[];
  /** With counts. */
  readonly executed?: { readonly tests: number; readonly hottest: readonly Finding[] };
  /** With a baseline. */
  readonly comparison?: Comparison;
}

export function summarize(build: Build, listed: (guard: Guard) => boolean, baseline?: Build): Summary {
  const guards = build.guards.filter(listed);
  return {
    format: "shadowcut-report",
    version: 1,
    objects: build.sources.length,
    total: tally(build.guards),
    hidden: build.guards.length - guards.length,
    by: { reason: rowsBy("reason", guards), file: rowsBy("file", guards), function: rowsBy("function", guards) },
    warnings: build.warnings,
    executed: build.testsRun === undefined ? undefined : { tests: build.testsRun, hottest: hottest(guards) },
    comparison: baseline && compare(baseline, build, listed),
  };
}
