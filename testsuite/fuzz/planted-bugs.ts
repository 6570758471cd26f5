/** For each pass, a side condition that it needs to be sound, and the patch that takes it away. */
import type { Patch } from "./planted.ts";

export const PLANTED_BUGS: Readonly<Record<string, readonly Patch[]>> = {};
