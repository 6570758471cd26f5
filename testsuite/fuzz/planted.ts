/** Shows that the hunt works: each bug of planted-bugs.ts is patched into a private bundle, and must be noticed. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { buildProgram, type Optimizer, optimizeSources } from "../support/differential.ts";
import { inScratch, ROOT } from "../support/processes.ts";
import type { Behaviour } from "../support/reports.ts";
import { type Batch, isDifference, outcomesOf, runBatch, writeBatch } from "./batch.ts";

/** `original` must occur exactly once in `file`, so a patch that has gone stale fails instead of planting nothing. */
export interface Patch {
  readonly file: string;
  readonly original: string;
  readonly replacement: string;
}

export function patched({ file, original, replacement }: Patch, text = readFileSync(join(ROOT, file), "utf8")): string {
  const parts = text.split(original);
  if (parts.length !== 2) throw new Error(`${file} has '${original}' ${parts.length - 1} times instead of once`);
  return parts.join(replacement);
}

export function patchedOptimizer(patches: readonly Patch[]): Promise<Optimizer> {
  const plugin: Plugin = {
    name: "plant",
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const own = patches.filter(({ file }) => file === relative(ROOT, path));
        return {
          loader: "ts",
          contents: own.reduce((text, patch) => patched(patch, text), readFileSync(path, "utf8")),
        };
      }),
  };
  return inScratch(async (directory) => {
    const outfile = join(directory, "optimizer.cjs");
    const entryPoints = [join(ROOT, "passes/index.ts")];
    await build({ entryPoints, outfile, bundle: true, platform: "node", plugins: [plugin], logLevel: "silent" });
    return createRequire(import.meta.url)(outfile).optimize;
  });
}

/**
 * Names the suspects that behave unlike stock ASan on this batch. Only a difference at run time counts.
 * A suspect that rewrites the batch just as the real optimizer does is not built.
 */
export function exposedBy(batch: Batch, suspects: ReadonlyMap<string, Optimizer>): Promise<string[]> {
  return inScratch(async (directory) => {
    const recipe = writeBatch(batch, directory);
    const [{ ir, result: sound }] = await optimizeSources(recipe, directory);
    const behaviourOf = async (module: Uint8Array) =>
      runBatch(batch, await buildProgram(recipe, [module], join(directory, "batch")));
    let stock: Behaviour[] | undefined;
    const differs = async (output: Uint8Array) => {
      stock ??= await behaviourOf(ir);
      return outcomesOf(batch, stock, await behaviourOf(output)).some(isDifference);
    };
    const exposed: string[] = [];
    for (const [name, optimizer] of suspects) {
      // The checker would catch most of these bugs first, and it is the hunt that is on trial.
      const { output } = optimizer(ir, { disable: ["certify"] });
      if (Buffer.compare(output, sound.output) !== 0 && (await differs(output))) exposed.push(name);
    }
    if (exposed.length > 0 && (await differs(sound.output))) throw new Error("a batch differs with no bug planted");
    return exposed;
  });
}
