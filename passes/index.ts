export { InputError } from "../src/ir/errors.ts";
export { type AnalyzeOptions, analyze } from "./analyze.ts";
export type {
  AccessAnalysis,
  Analysis,
  FunctionAnalysis,
  LoopAnalysis,
  RegionAnalysis,
  SymbolicRange,
  ValueAnalysis,
} from "./analyze-result.ts";
export { optimize } from "./optimize.ts";
export type { Options, OverflowMode, Preset } from "./options.ts";
export type { Decision, Position, Result, Stats, Verdict, Warning } from "./result.ts";
