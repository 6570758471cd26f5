import { dirname, relative, resolve, sep } from "node:path";
import type { Build } from "./build.ts";
import {
  DIMENSIONS,
  type Dimension,
  type Guard,
  optimizedShare,
  type Row,
  rowsBy,
  type Tally,
  tally,
} from "./tally.ts";

/** A row that differs between two builds. One side is all zeros where only the other has it. */
export interface Change extends Pick<Row, "name" | "file"> {
  readonly baseline: Tally;
  readonly current: Tally;
}

export interface Comparison {
  readonly baseline: Tally;
  /** By how many percentage points the share of optimized guards has risen. */
  readonly points: number;
  /** The greatest rise in kept guards comes first. */
  readonly changes: Readonly<Record<Dimension, readonly Change[]>>;
}

/** `listed` picks the guards that the lists of changes take in. The totals take in all. */
export function compare(baseline: Build, current: Build, listed: (guard: Guard) => boolean): Comparison {
  const [then, now] = [relocated(baseline, current).filter(listed), current.guards.filter(listed)];
  const changes = DIMENSIONS.map((by) => [by, changesBetween(rowsBy(by, then), rowsBy(by, now))]);
  const total = tally(baseline.guards);
  const points = optimizedShare(tally(current.guards)) - optimizedShare(total);
  return { baseline: total, points, changes: Object.fromEntries(changes) };
}

function changesBetween(then: readonly Row[], now: readonly Row[]): Change[] {
  const none = tally([]);
  const changes = new Map<string, Change>();
  for (const { name, file, ...baseline } of then)
    changes.set(`${name}\0${file}`, { name, file, baseline, current: none });
  for (const { name, file, ...current } of now) {
    const key = `${name}\0${file}`;
    changes.set(key, { name, file, baseline: changes.get(key)?.baseline ?? none, current });
  }
  const rise = ({ baseline, current }: Change) => current.kept - baseline.kept;
  return [...changes.values()]
    .filter(({ baseline: a, current: b }) => a.kept !== b.kept || a.removed !== b.removed || a.covered !== b.covered)
    .sort((a, b) => rise(b) - rise(a));
}

/** Builds that share no source come from two checkouts. The baseline's files are then named as the other's would be. */
function relocated(baseline: Build, current: Build): readonly Guard[] {
  const sources = new Set(current.sources);
  if (baseline.sources.some((source) => sources.has(source))) return baseline.guards;
  const [from, to] = [rootOf(baseline.sources), rootOf(current.sources)];
  const files = new Map(current.guards.map(({ file }) => [resolve(file), file]));
  return baseline.guards.map((guard) => {
    const file = files.get(resolve(to, relative(from, guard.file)));
    return file === undefined || guard.system ? guard : { ...guard, file };
  });
}

function rootOf(sources: readonly string[]): string {
  let root = dirname(resolve(sources[0]));
  while (root !== sep && !sources.every((source) => resolve(source).startsWith(root + sep))) root = dirname(root);
  return root;
}
