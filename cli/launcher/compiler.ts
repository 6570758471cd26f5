import { accessSync, constants, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { failure } from "../messages.ts";

export const NOT_FOUND = 127;

/** True of no command's name, so the launcher can start without loading the commands. */
export function looksLikeCompiler(word: string): boolean {
  return /\/|clang|cc\b|\+\+/.test(word);
}

/** By name, or by what a name like `cc` links to. Any other program is never shown a `-###`. */
export function isClang(program: string): boolean {
  const name = basename(program);
  if (name.includes("clang")) return true;
  if (process.platform === "darwin" && (name === "cc" || name === "c++")) return true;
  return basename(locate(program) ?? "").includes("clang");
}

/** The file that running `program` would run, with links resolved. */
export function locate(program: string): string | undefined {
  const candidates = program.includes("/") ? [program] : searchPath().map((directory) => join(directory, program));
  const found = candidates.find(isExecutable);
  return found && realpathSync(found);
}

/** The start of a command that runs the user's clang: SHADOWCUT_CLANG, `clang`, or the newest `clang-N`. */
export function defaultClang(cxx: boolean): string[] {
  const clang = process.env.SHADOWCUT_CLANG || (locate("clang") ? "clang" : newestClang());
  if (!clang) throw failure("no clang on the PATH: install it, or name it in SHADOWCUT_CLANG", NOT_FOUND);
  if (basename(locate(clang) ?? "").startsWith("shadowcut")) {
    throw failure(`${clang} is Shadowcut itself: name the real compiler in SHADOWCUT_CLANG`);
  }
  if (!cxx || basename(clang).includes("++")) return [clang];
  const twin = clang.replace(/clang(?=[^/]*$)/, "clang++");
  return twin !== clang && locate(twin) ? [twin] : [clang, "--driver-mode=g++"];
}

function newestClang(): string | undefined {
  const names = searchPath().flatMap((directory) => {
    try {
      return readdirSync(directory).filter((name) => /^clang-\d+$/.test(name));
    } catch {
      return [];
    }
  });
  const version = (name: string) => Number(name.slice("clang-".length));
  return names.sort((a, b) => version(b) - version(a))[0];
}

function searchPath(): string[] {
  return (process.env.PATH ?? "").split(delimiter).map((directory) => directory || ".");
}

function isExecutable(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
