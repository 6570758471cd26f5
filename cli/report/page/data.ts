import type { Guard, Tally } from "../tally.ts";

/** What html.ts puts in the page. */
export interface PageData {
  readonly objects: number;
  readonly guards: Packed;
  /** Each file's text, or null if it could not be read. */
  readonly sources: readonly (readonly [string, string | null])[];
  readonly warnings: readonly string[];
  readonly testsRun?: number;
  readonly baseline?: Tally;
  /** Whether they are shown at first. */
  readonly systemHeaders: boolean;
}

/** A column for each field, with each distinct value stored once. */
export interface Packed {
  readonly length: number;
  readonly columns: readonly { field: string; values: readonly unknown[]; indices: readonly number[] }[];
}

export function pack(guards: readonly Guard[]): Packed {
  const columns = (Object.keys(guards[0] ?? {}) as (keyof Guard)[]).map((field) => {
    const values = [...new Set(guards.map((guard) => guard[field]))];
    const indexOf = new Map(values.map((value, index) => [value, index]));
    return { field, values, indices: guards.map((guard) => indexOf.get(guard[field]) as number) };
  });
  return { length: guards.length, columns };
}

export function unpack({ length, columns }: Packed): Guard[] {
  return Array.from({ length }, (_, at) => {
    const guard: Record<string, unknown> = {};
    // JSON has turned undefined into null.
    for (const { field, values, indices } of columns) guard[field] = values[indices[at]] ?? undefined;
    return guard as unknown as Guard;
  });
}
