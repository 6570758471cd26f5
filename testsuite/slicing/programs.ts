import { join } from "node:path";
import { Journal } from "../../passes/journal.ts";
import { loadProgram } from "../../passes/load.ts";
import { buildProgram, optimizeSources } from "../support/differential.ts";
import { inScratch, run } from "../support/processes.ts";
import { asanEnvironment } from "../support/reports.ts";
import { DEFAULT_VERSION, emitIr } from "../support/toolchain.ts";

export const PLAIN = { version: DEFAULT_VERSION, level: "-O0" };

export function pathOf(name) {
  return join(import.meta.dirname, name);
}

/** The file as the module passes see it. */
export function load(name, options = {}, flags = []) {
  return inScratch(async (directory) => {
    const ir = await emitIr(pathOf(name), join(directory, "module.ll"), PLAIN, flags);
    return loadProgram(ir, options, new Journal(true));
  });
}

/** Builds the file with Shadowcut, and gives `work` a way to run it and the rewritten IR. */
export function withProgram(name, target, options, work) {
  return inScratch(async (directory) => {
    const recipe = { sources: [pathOf(name)], target, options };
    const [{ result }] = await optimizeSources(recipe, directory);
    const program = await buildProgram(recipe, [result.output], join(directory, "program"));
    const start = (...args) => run([program, ...args], { env: asanEnvironment() });
    return work(start, Buffer.from(result.output).toString());
  });
}
