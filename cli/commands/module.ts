/** What the commands that take one module have in common: the optimizer's flags, and IR as text or bitcode. */
import { spawnSync } from "node:child_process";
import type { Command } from "commander";
import { readInput } from "../files.ts";
import { applyFlag, FLAGS, type Settings, settingsFromEnvironment } from "../flags.ts";
import { defaultClang } from "../launcher/compiler.ts";
import { causeOf, failure } from "../messages.ts";

/** Gives `command` every optimizer flag. Once it has parsed its arguments, the returned function has their settings. */
export function addOptimizerFlags(command: Command): () => Settings {
  const given: ((before: Settings) => Settings)[] = [];
  for (const flag of FLAGS) {
    command.option(`--${flag.name}${flag.value ? ` <${flag.value}>` : ""}`, flag.help);
    command.on(`option:${flag.name}`, (value) => given.push((before) => applyFlag(flag, value ?? "", before)));
  }
  return () => given.reduce((settings, apply) => apply(settings), settingsFromEnvironment());
}

export interface Module {
  /** For messages. */
  readonly name: string;
  readonly text: Buffer;
  /** The input, if it was bitcode. */
  readonly bitcode?: Buffer;
}

/** Plain, and in Apple's wrapper. */
const BITCODE_MAGIC = ["4243c0de", "dec0170b"];

export function readModule(path: string): Module {
  const name = path === "-" ? "<stdin>" : path;
  const bytes = readInput(path);
  if (!BITCODE_MAGIC.includes(bytes.toString("hex", 0, 4))) return { name, text: bytes };
  return { name, text: convert(bytes, "-S", name), bitcode: bytes };
}

export function toBitcode(text: Uint8Array, name: string): Buffer {
  return convert(text, "-c", name);
}

function convert(input: Uint8Array, form: "-S" | "-c", name: string): Buffer {
  const [clang] = defaultClang(false);
  const args = [form, "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-w", "-x", "ir", "-", "-o", "-"];
  const runFor = (target: string[]) => {
    const { error, status, stdout, stderr } = spawnSync(clang, [...target, ...args], { input, maxBuffer: 2 ** 30 });
    if (status === 0) return { stdout, stderr: stderr.toString() };
    const cause = /error: (.*)/.exec(String(stderr))?.[1] ?? (error ? causeOf(error) : "it crashed");
    throw failure(`${name}: ${clang} could not convert the module (${cause}); SHADOWCUT_CLANG names the clang to use`);
  };
  return runFor([]).stdout;
}
