import { Command } from "commander";
import {
  type AccessAnalysis,
  analyze as analyzeModule,
  type FunctionAnalysis,
  type Position,
  type RegionAnalysis,
  type SymbolicRange,
  type ValueAnalysis,
} from "../../passes/index.ts";
import { failure, message, toStderr, toStdout, USAGE } from "../messages.ts";
import { callOrFail } from "../optimize.ts";
import { addOptimizerFlags, readModule } from "./module.ts";

interface Choices {
  readonly function?: readonly string[];
  readonly all?: boolean;
  readonly json?: boolean;
}

export function analyze(): Command {
  const command = new Command("analyze")
    .description("print the ranges, regions, loop bounds and slices of one module")
    .argument("<input>", "textual IR, bitcode, or - for standard input")
    .option("--function <name>", "only this function (repeatable)", (name, names: string[] = []) => [...names, name])
    .option("--all", "list the values that no source variable holds too")
    .option("--json", "print everything as JSON");
  const readSettings = addOptimizerFlags(command);

  return command.action((input: string, { function: wanted, all, json }: Choices) => {
    const settings = { ...readSettings(), ...(wanted && { functions: wanted }) };
    const { name, text } = readModule(input);
    const { functions, warnings } = callOrFail(analyzeModule, text, name, settings);
    for (const warning of warnings) toStderr(message("warning", `${name}: ${warning.message}`));
    const found = new Set([...functions.map((it) => it.name), ...warnings.map((it) => it.function)]);
    const missing = wanted?.find((it) => !found.has(it));
    if (missing !== undefined) throw failure(`${name} defines no function '${missing}'`, USAGE);
    // One function at a time, since a large module's text is longer than a string may be.
    if (json) toStdout(`{"version":1,"warnings":${JSON.stringify(warnings)},"functions":[`);
    functions.forEach((func, at) => {
      toStdout(
        json ? `${at ? "," : ""}${JSON.stringify(func)}` : `${at ? "\n" : ""}${formatFunction(func, Boolean(all))}`,
      );
    });
    if (json) toStdout("]}\n");
  });
}

function formatFunction({ name, values, accesses, loops, writes }: FunctionAnalysis, all: boolean): string {
  const hasNames = values.some(({ variable }) => variable);
  const listed = values.filter(({ variable }) => variable || all || !hasNames);
  const written = writes === "unknown" ? [writes] : writes.map(({ base, range }) => `${base} + ${formatRange(range)}`);
  const rows = [
    ...listed.map((value) => row(value.position, formatValue(value))),
    ...accesses.map((access) => row(access.position, formatAccess(access))),
    ...loops.map(({ name, position, maxRounds }) =>
      row(position, `loop ${name}: ${maxRounds ? `at most ${maxRounds} rounds` : "no known bound"}`),
    ),
    row(undefined, `writes: ${written.join(", ") || "nothing"}`),
  ];
  return `${name}\n${[...new Set(rows)].join("")}`;
}

function row(position: Position | undefined, text: string): string {
  return `${String(position?.line ?? "").padStart(6)}  ${text}\n`;
}

function formatRange({ low, high, stride }: SymbolicRange): string {
  return stride === "0" ? low : `[${low}, ${high}]${stride === "1" ? "" : ` by ${stride}`}`;
}

function formatRegion({ length, description, live }: RegionAnalysis): string {
  return `the ${length} bytes of ${description}${live ? "" : ", which may be gone"}`;
}

function formatValue({ name, base, range, region, inOverflowSlice, tainted }: ValueAnalysis): string {
  const exact = range.exact && range.stride !== "0" ? ` = ${range.exact}` : "";
  const where =
    base === name && range.exact === "0" ? "" : `${base ? ` in ${base} +` : `${exact} in`} ${formatRange(range)}`;
  const notes = [region && formatRegion(region), inOverflowSlice && "slice", tainted && "tainted"].filter(Boolean);
  return `${name}${where}${notes.length > 0 ? `  (${notes.join("; ")})` : ""}`;
}

function formatAccess({ access, size, base, range, region, inBounds, tainted }: AccessAnalysis): string {
  const verdict = region
    ? `${inBounds ? "within" : "not shown to be within"} ${formatRegion(region)}`
    : "no known region";
  return `${access} of ${size} at ${base ? `${base} + ` : ""}${formatRange(range)}: ${verdict}${tainted ? "  (tainted)" : ""}`;
}
