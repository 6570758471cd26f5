/** Turns a directory of cases into mocha tests. */
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readCase } from "./case.ts";
import { caseFaults } from "./check.ts";
import { targetsOf } from "./matrix.ts";
import { targetName } from "./toolchain.ts";

/** One test for each C or C++ file at or below `directory`. A `*.lib.c` file is there to be linked into a case. */
export function testCasesIn(directory: string): void {
  const names = readdirSync(directory, { recursive: true, encoding: "utf8" }).sort();
  for (const name of names.filter((name) => /(?<!\.lib)\.(c|cc)$/.test(name))) {
    it(name, async function () {
      const testCase = readCase(join(directory, name));
      const targets = targetsOf(testCase);
      if (targets.length === 0) this.skip();
      const faults = await Promise.all(
        targets.map(async (target) => {
          const found = await caseFaults(testCase, target).catch((error) => [error.stack]);
          return found.map((fault) => `${targetName(target)}: ${fault}`);
        }),
      );
      assert.ok(faults.flat().length === 0, `${name}\n${faults.flat().join("\n")}`);
    });
  }
}
