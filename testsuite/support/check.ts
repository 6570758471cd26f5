/** Everything that a case's comments ask for, on one target. */
import type { Case, Run } from "./case.ts";
import {
  buildPair,
  compareRuns,
  describeComparison,
  differs,
  type Optimizer,
  optimizeSources,
} from "./differential.ts";
import { verdictVersion } from "./matrix.ts";
import { inScratch } from "./processes.ts";
import { type Behaviour, describeBehaviour } from "./reports.ts";
import type { Target } from "./toolchain.ts";
import { hasVerdictComments, verdictFaults } from "./verdicts.ts";

/** Lists what is wrong. Throws if the case does not build. */
export function caseFaults(testCase: Case, target: Target, optimizer?: Optimizer): Promise<string[]> {
  const { path, text, sources, flags, options, runs, env, levels, verdictLevels } = testCase;
  const recipe = { sources, target, flags, options, optimizer };
  return inScratch(async (directory) => {
    if (verdictLevels.length === 0 && hasVerdictComments(text))
      return ["verdict comments need a '// verdicts:' header"];
    const modules = await optimizeSources(recipe, directory);
    const judged = target.version === verdictVersion(testCase) && verdictLevels.includes(target.level);
    const faults = judged ? verdictFaults(path, text, target.level, modules[0].result.decisions()) : [];
    if (runs.length === 0 || !levels.includes(target.level)) return faults;

    const pair = await buildPair(recipe, modules, directory);
    const inputs = runs.map(({ args }) => args);
    for (const [at, comparison] of (await compareRuns(pair, inputs, env)).entries()) {
      const name = `run '${inputs[at].join(" ")}'`;
      if (differs(comparison)) faults.push(`${name} differs\n${describeComparison(comparison)}`);
      if (!meets(comparison.stock, runs[at])) {
        const expected = runs[at].expected ?? "over in time";
        faults.push(`${name} should be ${expected} under stock ASan: ${describeBehaviour(comparison.stock)}`);
      }
    }
    return faults;
  });
}

function meets({ status, reports }: Behaviour, { expected }: Run): boolean {
  if (expected === undefined) return status !== "timeout";
  if (expected === "clean") return status === 0 && reports.length === 0;
  return expected === "reported" ? reports.length > 0 : reports[0]?.kind === expected;
}
