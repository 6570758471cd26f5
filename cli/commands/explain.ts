import { existsSync, realpathSync } from "node:fs";
import { normalize, resolve, sep } from "node:path";
import { Command } from "commander";
import { settingsFromEnvironment } from "../flags.ts";
import { failure, toStdout, USAGE } from "../messages.ts";
import { type Build, readBuild } from "../report/build.ts";
import { sourceLines } from "../report/source.ts";
import type { Guard } from "../report/tally.ts";
import { printable } from "../report/text.ts";
import { accountFor } from "../report/wording.ts";

export function explain(): Command {
  return new Command("explain")
    .description("say what became of the guards of one source line, and why")
    .argument("<file:line>", "the line; the end of the file's path is enough, and a column may follow")
    .option("--report-dir <dir>", "the build's records (default: as in SHADOWCUT_OPTIONS, or any below here)")
    .option("--counts <file>", "add how often each guard ran, from a program built with --count")
    .action((place: string, { reportDir, counts }: { reportDir?: string; counts?: string }) => {
      const [, name, line, column] = /^(.+?):([1-9]\d*)(?::(\d+))?:?$/s.exec(place) ?? [];
      if (!name) throw failure(`'${place}' is not FILE:LINE`, USAGE);
      const build = readBuild(reportDir ?? settingsFromEnvironment().reportDir ?? ".", counts);
      const file = findFile(build, name);
      const guards = build.guards.filter((guard) => guard.file === file);
      toStdout(
        `${answer(file, Number(line), Number(column ?? 0), guards)
          .map(printable)
          .join("\n")}\n`,
      );
    });
}

function findFile({ guards, sources }: Build, name: string): string {
  const files = [...new Set([...sources, ...guards.map(({ file }) => file)])];
  const real = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));
  const exact = files.find((file) => real(file) === real(name));
  const matches = exact ? [exact] : files.filter((file) => resolve(file).endsWith(sep + normalize(name)));
  if (matches.length === 0) throw failure(`no record mentions ${name}: was it built with -g and --report-dir?`);
  if (matches.length > 1) throw failure(`${name} could be ${matches.join(" or ")}`);
  return matches[0];
}

function answer(file: string, line: number, column: number, inFile: readonly Guard[]): string[] {
  if (inFile.length > 0 && inFile.every((guard) => guard.line === 0)) {
    throw failure(`the guards of ${file} have no line numbers: build it with -g or -gline-tables-only`);
  }
  const onLine = inFile.filter((guard) => guard.line === line);
  const atColumn = onLine.filter((guard) => guard.column === column);
  const text = sourceLines(file)?.[line - 1];
  const quote = text === undefined ? [] : [`${String(line).padStart(6)} | ${text}`];
  if (onLine.length === 0)
    return [`${file}:${line}: clang left no guard on this line${nearest(line, inFile)}`, ...quote];

  const narrowed = column > 0 && atColumn.length > 0;
  const { headline, accesses } = accountFor(narrowed ? atColumn : onLine);
  return [
    `${file}:${line}${narrowed ? `:${column}` : ""}: ${headline}`,
    ...quote,
    ...accesses.flatMap(({ title, outcomes }) => [`  ${title}`, ...outcomes.map(({ text }) => `    ${text}`)]),
  ];
}

function nearest(line: number, guards: readonly Guard[]): string {
  const lines = guards.map((guard) => guard.line).filter((other) => other > 0);
  const [best] = lines.sort((a, b) => Math.abs(a - line) - Math.abs(b - line) || a - b);
  return best === undefined ? "" : `; the nearest is on line ${best}`;
}
