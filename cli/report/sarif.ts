import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { VERSION } from "../version.ts";
import type { Summary } from "./summary.ts";
import { type Finding, findings, type Guard } from "./tally.ts";
import { access, outcome } from "./wording.ts";

/** SARIF 2.1.0. Each kept access is a note, and each reason for keeping one is a rule. */
export function formatSarif({ total, objects, warnings }: Summary, guards: readonly Guard[]): string {
  const kept = findings(guards.filter((guard) => guard.verdict === "kept"));
  const reasons = [...new Set(kept.map((finding) => finding.reason))].sort();
  const rules = reasons.map((id) => ({ id, shortDescription: { text: `An ASan guard was kept: ${id}` } }));
  const notifications = warnings.map((text) => ({ level: "warning", message: { text } }));
  const run = {
    tool: { driver: { name: "Shadowcut", version: VERSION, rules } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(process.cwd() + sep).href } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    results: kept.map((finding) => ({
      ruleId: finding.reason,
      ruleIndex: reasons.indexOf(finding.reason),
      level: "note",
      message: { text: `${access(finding)} ${outcome(finding)}` },
      locations: [locationOf(finding)],
      occurrenceCount: finding.copies,
      properties: finding.before > 0 ? { runs: finding.after } : undefined,
    })),
    properties: { objects, ...total },
  };
  return `${JSON.stringify({ version: "2.1.0", runs: [run] })}\n`;
}

function locationOf({ file, line, column, function: name }: Finding) {
  const artifactLocation = isAbsolute(file)
    ? { uri: pathToFileURL(file).href }
    : { uri: file.split(sep).map(encodeURIComponent).join("/"), uriBaseId: "SRCROOT" };
  const region = line > 0 ? { startLine: line, startColumn: column || undefined } : undefined;
  return { physicalLocation: { artifactLocation, region }, logicalLocations: [{ name, kind: "function" }] };
}
