/** What a counting build says about guards: in the code, from its records, and at run time, from its counts. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Count } from "../../cli/report/counts.ts";
import type { ObjectRecord } from "../../cli/report/record.ts";

export interface Guards {
  /** Guards in the code, checked copies and fills among them. */
  readonly sites: Readonly<Record<"total" | "removed" | "covered" | "kept" | "unrecognized", number>>;
  /** Executions of load and store guards, of the tests that Shadowcut inserted, and of checked copies and fills. */
  readonly executed: Readonly<Record<"before" | "after" | "tests" | "copiesBefore" | "copiesAfter", number>>;
  readonly passes: Readonly<Record<string, PassShare>>;
}

export interface PassShare {
  /** As in `Stats.passes`. */
  readonly changes: number;
  readonly milliseconds: number;
  /** Executions of guards, copies and fills that the pass spared. */
  readonly spared: number;
  /** Executions of the tests it inserted. */
  readonly tests: number;
}

export function readRecords(directory: string): ObjectRecord[] {
  const names = existsSync(directory) ? readdirSync(directory) : [];
  return names
    .filter((name) => name.endsWith(".json"))
    .map((name) => JSON.parse(readFileSync(join(directory, name), "utf8")));
}

export function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

export function tallyGuards(records: readonly ObjectRecord[], counts: readonly Count[]): Guards {
  const stats = records.map((record) => record.stats);
  const sites = (key: "guards" | "removed" | "covered" | "kept" | "unrecognized") => sum(stats, (one) => one[key]);
  const executed = (kind: Count["kind"], when: "before" | "after", rows = counts) =>
    sum(rows, (row) => (row.kind === kind ? row[when] : 0));
  const share = (pass: string): PassShare => {
    const own = counts.filter(({ reason }) => reason === pass);
    return {
      changes: sum(stats, ({ passes }) => passes[pass]?.changes ?? 0),
      milliseconds: sum(stats, ({ passes }) => passes[pass]?.milliseconds ?? 0),
      spared: sum(own, ({ kind, before, after }) => (kind === "test" ? 0 : before - after)),
      tests: executed("test", "after", own),
    };
  };
  const passes = [...new Set(stats.flatMap((one) => Object.keys(one.passes)))];
  return {
    sites: {
      total: sites("guards"),
      removed: sites("removed"),
      covered: sites("covered"),
      kept: sites("kept"),
      unrecognized: sites("unrecognized"),
    },
    executed: {
      before: executed("guard", "before"),
      after: executed("guard", "after"),
      tests: executed("test", "after"),
      copiesBefore: executed("memory", "before"),
      copiesAfter: executed("memory", "after"),
    },
    passes: Object.fromEntries(passes.map((pass) => [pass, share(pass)])),
  };
}
