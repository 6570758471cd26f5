/** The command line of `scripts/bench --paper`. */
import { availableParallelism, cpus } from "node:os";
import { Command } from "commander";
import { makeMeter } from "../benchmarks/runner/meter.ts";
import { selectPrograms } from "../benchmarks/runner/programs.ts";
import { writeOutput } from "../cli/files.ts";
import { check, inScratch } from "../testsuite/support/processes.ts";
import { type Evaluation, evaluate } from "./paper/evaluate.ts";
import { formatFigures } from "./paper/figures.ts";
import { atLeast, progress, runScript } from "./script.ts";

interface Flags {
  readonly clang: string;
  readonly levels: string;
  readonly rounds: number;
}

const command = new Command("scripts/bench --paper")
  .description("Repeats figures 21 to 26 of GreenArrays, with each program linked into one module. See docs/paper.md.")
  .argument("[names...]", "programs (default: all seven)")
  .option("--paper", "this evaluation, in place of the usual benchmark")
  .option("--clang <command>", "the compiler", process.env.SHADOWCUT_CLANG ?? "clang")
  .option("--levels <levels>", "optimization levels, comma-separated", "-O0,-O2")
  .option("--rounds <n>", "runs of each build; 0 only analyzes, and leaves out figure 26", atLeast(0), 7);

runScript("bench", async () => {
  const { clang, levels, rounds } = command.parse().opts<Flags>();
  const programs = selectPrograms(command.args.length > 0 ? command.args : ["programs"]);
  const fuzzer = programs.find(({ executions }) => executions);
  if (fuzzer) throw new Error(`${fuzzer.name} is a libFuzzer target, and so no whole program`);
  const wrong = levels.split(",").find((level) => !/^-O[0-3sz]$/.test(level));
  if (wrong !== undefined) throw new Error(`'${wrong}' is not a level such as -O2`);

  const version = (await check([clang, "--version"])).stdout.split("\n")[0];
  writeOutput("-", `${cpus()[0]?.model}, ${availableParallelism()} cores; ${version}; ${rounds} rounds\n`);
  for (const level of levels.split(",")) {
    const evaluations: Evaluation[] = [];
    for (const program of programs) {
      await inScratch(async (scratch) => {
        const meter = await makeMeter(clang, scratch);
        evaluations.push(await evaluate(program, { clang, level, rounds, scratch, meter, progress }));
      });
    }
    progress("");
    writeOutput("-", `\n## ${level}\n\n${formatFigures(evaluations)}\n`);
  }
});
