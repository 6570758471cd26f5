/** Every access in these files is safe, so no guard should be left in them. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { optimizeSources } from "../support/differential.ts";
import { all, inScratch } from "../support/processes.ts";
import { compileIr, DEFAULT_VERSION, targetName } from "../support/toolchain.ts";

/** The families that Shadowcut proves (a file's name begins with its family), and the levels at which it does. */
const PROVED = { range: ["-O0", "-O1"], relational: ["-O0", "-O1"] };

const GUARD = /call void @(__asan_(report_)?(load|store)|llvm\.asan\.check)/g;

function guardsIn(ir) {
  return Buffer.from(ir).toString().match(GUARD)?.length ?? 0;
}

function guardsLeft(source, target) {
  return inScratch(async (directory) => {
    const [{ ir, result }] = await optimizeSources({ sources: [source], target }, directory);
    await compileIr(result.output, join(directory, "ours"), target);
    return { target, before: guardsIn(ir), after: guardsIn(result.output) };
  });
}

describe("provable", () => {
  for (const name of readdirSync(import.meta.dirname)) {
    const levels = PROVED[name.split("_")[0]];
    if (!levels) continue;
    it(`${name} has no guard left at ${levels.join(" ")}`, async () => {
      const source = join(import.meta.dirname, name);
      const builds = await all(levels.map((level) => guardsLeft(source, { version: DEFAULT_VERSION, level })));
      assert.ok(
        builds.some(({ before }) => before > 0),
        "stock ASan leaves no guard to remove",
      );
      const left = builds.filter(({ after }) => after > 0);
      assert.deepEqual(
        left.map(({ target, before, after }) => `${targetName(target)}: ${after} of ${before} guards remain`),
        [],
      );
    });
  }
});
