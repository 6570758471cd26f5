export { InputError } from "../src/ir/errors.ts";
export { optimize } from "./optimize.ts";
export type { Options, OverflowMode } from "./options.ts";
export type { Decision, Position, Result, Stats, Verdict, Warning } from "./result.ts";
