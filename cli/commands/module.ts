/** What the commands that take one module have in common: the optimizer's flags, and IR as text or bitcode. */
import type { Command } from "commander";
import { bitcodeToText, isBitcode } from "../bitcode.ts";
import { readInput, withoutMark } from "../files.ts";
import { applyFlag, FLAGS, type Settings, settingsFromEnvironment, usageOf } from "../flags.ts";

/** Gives `command` the optimizer's flags, or `only` some. Once it has parsed them, the result has their settings. */
export function addOptimizerFlags(command: Command, only?: readonly string[]): () => Settings {
  const given: ((before: Settings) => Settings)[] = [];
  for (const flag of FLAGS.filter(({ name }) => only?.includes(name) ?? true)) {
    command.option(usageOf(flag), flag.help);
    command.on(`option:${flag.name}`, (value) => given.push((before) => applyFlag(flag, value ?? "", before)));
  }
  return () => given.reduce((settings, apply) => apply(settings), settingsFromEnvironment());
}

export interface Module {
  /** For messages. */
  readonly name: string;
  /** The input as it came. */
  readonly bytes: Buffer;
  /** As textual IR, without a byte-order mark. */
  readonly text: Buffer;
}

export function readModule(path: string): Module {
  const name = path === "-" ? "<stdin>" : path;
  const bytes = readInput(path);
  return { name, bytes, text: isBitcode(bytes) ? bitcodeToText(bytes, name) : withoutMark(bytes) };
}
