// A build script that calls Shadowcut as a library, and lists the guards that stayed.
//
//   CC=clang node build.mjs program main.c histogram.c
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { optimize } from "shadowcut";

const [program, ...sources] = process.argv.slice(2);
const clang = (args, input) => execFileSync(process.env.CC ?? "clang", args, { input, maxBuffer: 2 ** 30 });
const objects = mkdtempSync(join(tmpdir(), "objects-"));

function compile(source, index) {
  const ir = clang(["-O2", "-g", "-fsanitize=address", "-S", "-emit-llvm", source, "-o", "-"]);
  const { output, stats, decisions } = optimize(ir, { name: source });

  console.log(`${source}: ${stats.kept} of ${stats.guards} guards kept`);
  for (const { verdict, position, detail } of decisions()) {
    if (verdict === "kept") console.log(`  line ${position?.line ?? "?"}: ${detail}`);
  }

  // The IR is optimized and instrumented already: only the back end is left to run.
  const object = join(objects, `${index}.o`);
  clang(["-O2", "-Xclang", "-disable-llvm-passes", "-c", "-x", "ir", "-", "-o", object], output);
  return object;
}

try {
  clang(["-fsanitize=address", ...sources.map(compile), "-o", program]);
} finally {
  rmSync(objects, { recursive: true });
}
