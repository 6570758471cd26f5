/** The part of the launcher that needs the optimizer. It is a bundle of its own, which a passed-through command never loads. */
import type { Settings } from "../flags.ts";
import { commentary, optimizeOrFail } from "../optimize.ts";

export interface Rewritten {
  readonly output: Uint8Array;
  /** To be called once the object exists. Returns what to print. */
  finish(): string;
}

export function rewrite(ir: Uint8Array, unit: { source: string; object: string }, settings: Settings): Rewritten {
  const result = optimizeOrFail(ir, `the IR of ${unit.source}`, settings);
  return { output: result.output, finish: () => commentary(result, unit.source, settings) };
}
