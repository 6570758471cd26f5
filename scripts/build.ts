/** Bundles the commands and the library into dist/. Type declarations come from `npm run prepare`. */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import { writeAtomically } from "../cli/files.ts";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

function bundle(options: BuildOptions) {
  const common = { absWorkingDir: root, outdir: dist, bundle: true, platform: "node", target: "node20" } as const;
  return buildSync({ ...common, ...options, write: false }).outputFiles;
}

/** CommonJS starts faster than an ES module, and only a script can have a V8 code cache. */
function scripts(entryPoints: Record<string, string>, build = "") {
  const define = { SHADOWCUT_VERSION: JSON.stringify(version), SHADOWCUT_BUILD: JSON.stringify(build) };
  return bundle({ entryPoints, format: "cjs", outExtension: { ".js": ".cjs" }, define });
}

const entryPoints = { main: "cli/main.ts", optimizer: "cli/launcher/optimizer.ts", commands: "cli/commands/index.ts" };
const hash = createHash("sha256");
for (const file of scripts(entryPoints)) hash.update(file.contents);
const build = hash.digest("hex").slice(0, 16);
const library = bundle({ entryPoints: { index: "passes/index.ts" }, format: "esm", packages: "external" });
const page = [
  ...bundle({ entryPoints: { page: "cli/report/page/main.ts" }, platform: "browser", target: "es2023", minify: true }),
  ...bundle({ entryPoints: ["cli/report/page/page.css"], target: [], minify: true }),
];

mkdirSync(dist, { recursive: true });
for (const file of [...library, ...page, ...scripts(entryPoints, build)]) {
  writeAtomically(join(dist, basename(file.path)), file.contents);
}
for (const name of readdirSync(dist)) {
  if (name.endsWith(".cache") && !name.includes(build)) rmSync(join(dist, name), { force: true });
}
