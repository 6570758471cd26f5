/** Builds one program twice from the same instrumented IR, as it is and after `optimize`, and runs both. */
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Options, optimize, type Result } from "../../passes/index.ts";
import { all, type Environment, run } from "./processes.ts";
import { asanEnvironment, type Behaviour, behaviours, describeBehaviour } from "./reports.ts";
import { compileIr, emitIr, isCxx, link, type Target } from "./toolchain.ts";

export type Optimizer = typeof optimize;

export interface Recipe {
  readonly sources: readonly string[];
  readonly target: Target;
  readonly flags?: readonly string[];
  readonly options?: Options;
  /** Stands in for `optimize`, to show that a faulty one is noticed. */
  readonly optimizer?: Optimizer;
}

export interface Module {
  readonly ir: Uint8Array;
  readonly result: Result;
}

export interface Pair {
  readonly sources: readonly string[];
  readonly stock: string;
  readonly ours: string;
}

export interface Comparison {
  readonly stock: Behaviour;
  readonly ours: Behaviour;
}

export function optimizeSources(recipe: Recipe, directory: string): Promise<Module[]> {
  const { sources, target, flags, options, optimizer = optimize } = recipe;
  return all(
    sources.map(async (source, at) => {
      const ir = await emitIr(source, join(directory, `${at}.ll`), target, flags);
      return { ir, result: optimizer(ir, { strict: true, ...options, name: `${basename(source)}.ll` }) };
    }),
  );
}

export async function buildProgram(recipe: Recipe, irs: readonly Uint8Array[], program: string): Promise<string> {
  const { sources, target, flags } = recipe;
  const objects = await all(irs.map((ir, at) => compileIr(ir, `${program}-${at}`, target, flags)));
  await link(objects, program, target.version, sources.some(isCxx), flags);
  return program;
}

export async function buildPair(recipe: Recipe, modules: readonly Module[], directory: string): Promise<Pair> {
  const build = (name: string, irOf: (module: Module) => Uint8Array) =>
    buildProgram(recipe, modules.map(irOf), join(directory, name));
  // The names are of one length, so that both programs start with the same stack.
  const [stock, ours] = await all([build("asan", ({ ir }) => ir), build("ours", ({ result }) => result.output)]);
  return { sources: recipe.sources, stock, ours };
}

/** Runs both programs with each list of arguments. */
export async function compareRuns(pair: Pair, runs: readonly (readonly string[])[], env?: Environment) {
  const options = { env: asanEnvironment(env), seconds: 60 };
  const executions = runs.flatMap((args) =>
    [pair.stock, pair.ours].map(async (program) => ({ program, ...(await run([program, ...args], options)) })),
  );
  const seen = await behaviours(await all(executions), pair.sources);
  return runs.map((_, at): Comparison => ({ stock: seen[2 * at], ours: seen[2 * at + 1] }));
}

export function differs({ stock, ours }: Comparison): boolean {
  return !isDeepStrictEqual(stock, ours);
}

export function describeComparison({ stock, ours }: Comparison): string {
  return `  stock: ${describeBehaviour(stock)}\n  ours:  ${describeBehaviour(ours)}`;
}
