import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../files.ts";

const MAX_SOURCE_BYTES = 64 * 2 ** 20;

/** A source file's lines as clang numbers them. Undefined if it has gone, as it may have where a report is read. */
export function sourceLines(path: string): string[] | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
    const lines = decodeText(readFileSync(path)).split(/\r\n|\n|\r/);
    return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  } catch {
    return undefined;
  }
}
