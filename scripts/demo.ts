/** Builds examples/demo both ways: fewer guards, the same result, and the same report of its planted bug. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readRecords } from "../benchmarks/runner/guards.ts";
import type { Decision } from "../passes/index.ts";
import { check, type Exit, inScratch, LAUNCHER, ROOT, run } from "../testsuite/support/processes.ts";
import { runScript } from "./script.ts";

const EXAMPLE = join(ROOT, "examples", "demo");
const COMPILE = [process.env.SHADOWCUT_CLANG ?? "clang", "-O2", "-g", "-fsanitize=address", "image.c", "filters.c"];

function heading(text: string): void {
  console.log(`\n${text}\n${"-".repeat(text.length)}`);
}

function showGuards(decisions: readonly Decision[]): void {
  const path = join(EXAMPLE, "filters.c");
  for (const [at, line] of readFileSync(path, "utf8").split("\n").entries()) {
    const here = decisions.filter(({ position }) => position?.file === path && position.line === at + 1);
    const fates = here.map(({ verdict, reason }) => `${verdict} (${reason})`);
    const tally = [...new Set(fates)].map((fate) => `${fates.filter((other) => other === fate).length} ${fate}`);
    if (here.length > 0)
      console.log(`filters.c:${String(at + 1).padEnd(3)} ${line.trim().padEnd(52)} ${tally.join(", ")}`);
  }
  const count = (verdict: string) => decisions.filter((decision) => decision.verdict === verdict).length;
  console.log(`\nOf ${decisions.length} guards in the program:`);
  console.log(`  ${count("removed")} removed: proved never to fire`);
  console.log(`  ${count("covered")} covered: skipped whenever one wider test passes`);
  console.log(`  ${count("kept")} kept`);
}

async function bestOfThree(program: string): Promise<{ output: string; seconds: number }> {
  let best = { output: "", seconds: Infinity };
  for (let round = 0; round < 3; round++) {
    const start = performance.now();
    const output = (await check([program])).stdout.trim();
    best = { output, seconds: Math.min(best.seconds, (performance.now() - start) / 1000) };
  }
  return best;
}

/** A report's kind, access, first frame and place, less the addresses, which change from run to run. */
function gistOf({ stderr }: Exit): string {
  const lines = [/AddressSanitizer: [\w-]+/, /\w+ of size \d+/, /(?<=#0 \w+ )in \w+ \S+:\d+/, /\d+ bytes .* region/];
  return lines.flatMap((pattern) => pattern.exec(stderr)?.[0].replace(`${EXAMPLE}/`, "") ?? []).join("\n    ");
}

runScript("demo", () =>
  inScratch(async (directory) => {
    const [stock, ours, records] = ["stock", "shadowcut", "records"].map((name) => join(directory, name));
    heading("1. Build examples/demo twice");
    console.log(`$ ${COMPILE.join(" ")}`);
    await check([...COMPILE, "-o", stock], { cwd: EXAMPLE });
    console.log(`$ shadowcut ${COMPILE.join(" ")}`);
    await check([LAUNCHER, "--strict", "--report-dir", records, ...COMPILE, "-o", ours], { cwd: EXAMPLE });

    heading("2. What became of ASan's guards");
    showGuards(readRecords(records).flatMap(({ decisions }) => decisions));

    heading("3. Run both (best of three)");
    const [before, after] = [await bestOfThree(stock), await bestOfThree(ours)];
    console.log(`stock ASan  ${before.seconds.toFixed(2)} s  ${before.output}`);
    console.log(`Shadowcut   ${after.seconds.toFixed(2)} s  ${after.output}`);
    if (before.output !== after.output) throw new Error("the two builds print different results");

    heading("4. Trigger the planted bug: the last blur reads one row past the image");
    const [expected, seen] = [gistOf(await run([stock, "--overflow"])), gistOf(await run([ours, "--overflow"]))];
    console.log(`stock ASan\n    ${expected}\nShadowcut\n    ${seen}`);
    if (!expected.includes("heap-buffer-overflow")) throw new Error("stock ASan did not report the bug");
    if (seen !== expected) throw new Error("the two reports differ");
    console.log("\nThe reports are the same.");
  }),
);
