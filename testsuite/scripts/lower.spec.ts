import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import ts from "typescript";
import { lowerSources, PRELUDE } from "../../scripts/build/lower.ts";
import { inScratch } from "../support/processes.ts";

const SAMPLE = `
const seen: unknown[] = [];
const worklist = [1];
for (const n of worklist) if (n < 4) worklist.push(n + 1);
const later: (() => number)[] = [];
outer: for (const n of worklist) for (const m of worklist) { if (m > 1) continue outer; later.push(() => n * m); }
for (const [key, value] of new Map([["a", 1]])) seen.push(key, value);
const [, second, third = 7] = [1, 2] as number[];
const [head, ...tail] = worklist;
const [fromSet] = new Set([5]);
const [fromEither] = new Set([6]) as Set<number> | number[];
const [fromAny] = new Set([8]) as any;
seen.push(later.map((f) => f()), second, third, head, tail, fromSet, fromEither, fromAny);
seen.push(worklist.flatMap((n, at): unknown => (n % 2 ? [[n], at] : n === 2 ? [] : n)));
JSON.stringify(seen);
`;

describe("the build's lowering", () => {
  it("takes the iterators out of array code, and keeps its meaning", () =>
    inScratch(async (directory) => {
      const path = join(directory, "sample.ts");
      const options = { target: ts.ScriptTarget.ES2023, strict: true, types: [] };
      writeFileSync(path, SAMPLE);
      const lowered = lowerSources([path], options).get(path) ?? "";
      assert.doesNotMatch(lowered, /of worklist|\.flatMap|\[, second/);
      const run = (source) => runInNewContext(PRELUDE + ts.transpile(source, options));
      assert.equal(run(lowered), run(SAMPLE));
    }));
});
