import { groupBy } from "../../../src/collections.ts";
import {
  type Finding,
  functionKey,
  type Guard,
  hottest,
  optimizedShare,
  rowsBy,
  type Tally,
  tally,
  VERDICTS,
} from "../tally.ts";
import { number, percent, place, plural, whyItRuns } from "../wording.ts";
import type { PageData } from "./data.ts";
import { bar, type Child, element, link } from "./dom.ts";
import { type Column, table } from "./table.ts";

const MEANING = {
  removed: "proved never to fire",
  covered: "skipped when a wider test passes",
  kept: "run as in stock ASan",
};

export function overview(data: PageData, guards: readonly Guard[]): HTMLElement {
  const counted = data.testsRun !== undefined;
  return element(
    "div",
    {},
    counted && section("Hottest remaining guards", hotTable(guards, data.testsRun ?? 0)),
    section("Summary", summary(data, guards)),
    section("Functions", groupTable("Function", groupBy(guards, functionKey), counted)),
    section(
      "Files",
      groupTable(
        "File",
        groupBy(guards, ({ file }) => file),
        counted,
      ),
    ),
    data.warnings.length > 0 &&
      section("Left as they were", element("ul", {}, ...data.warnings.map((text) => element("li", {}, text)))),
  );
}

function section(title: string, content: Child): HTMLElement {
  return element("section", { "aria-label": title }, element("h2", {}, title), content);
}

function summary({ objects, baseline }: PageData, guards: readonly Guard[]): HTMLElement {
  const total = tally(guards);
  const rows = rowsBy("reason", guards).sort((a, b) => b.guards - a.guards);
  const panels = VERDICTS.map((verdict) => {
    const reasons = rows
      .filter((row) => row[verdict] > 0)
      .flatMap((row) => [
        element("span", {}, row.name),
        bar({ ...tally([]), guards: row[verdict], [verdict]: row[verdict] }, rows[0].guards),
        element("span", { class: "number" }, number(row[verdict])),
      ]);
    return element(
      "div",
      { class: `panel ${verdict}` },
      element("h3", {}, element("b", {}, percent(total[verdict], total.guards)), ` ${verdict}`),
      element("p", { class: "quiet" }, `${number(total[verdict])} ${MEANING[verdict]}`),
      element("div", { class: "reasons" }, ...reasons),
    );
  });
  const then = baseline
    ? ` In all of the baseline, ${optimizedShare(baseline).toFixed(1)}% were removed or covered.`
    : "";
  return element(
    "div",
    { class: "summary" },
    element("p", {}, `${plural(total.guards, "guard")} in ${plural(objects, "object")}.${then}`),
    bar(total),
    element("div", { class: "panels" }, ...panels),
  );
}

function hotTable(guards: readonly Guard[], testsRun: number): HTMLElement {
  const { before, after } = tally(guards);
  const columns: Column<Finding>[] = [
    { title: "Runs", style: "number", value: (site) => site.after },
    { title: "Share", style: "number", value: (site) => site.after, cell: (site) => percent(site.after, after) },
    { title: "Place", style: "name", value: place, cell: (site) => link(site, place(site)) },
    { title: "Function", style: "name", value: (site) => site.function },
    { title: "Why it runs", style: "prose", value: whyItRuns },
  ];
  const lead =
    `Stock ASan would have run ${plural(before, "guard")}. This build ran ${number(after)} ` +
    `(${percent(after, before)}), and ${plural(testsRun, "inserted test")}.`;
  return element("div", {}, element("p", {}, lead), table(hottest(guards), columns, { sortedBy: "Runs", rows: 10 }));
}

interface Group extends Tally {
  /** Where its link leads: the hottest guard, or else the first kept one. */
  readonly focus: Guard;
}

function groupTable(kind: "Function" | "File", groups: Map<string, Guard[]>, counted: boolean): HTMLElement {
  const urgency = (a: Guard, b: Guard) =>
    Number(b.line > 0) - Number(a.line > 0) ||
    b.after - a.after ||
    Number(b.verdict === "kept") - Number(a.verdict === "kept") ||
    a.line - b.line;
  const items: Group[] = [...groups.values()]
    .map((guards) => ({
      ...tally(guards),
      focus: guards.reduce((best, next) => (urgency(best, next) > 0 ? next : best)),
    }))
    .sort((a, b) => b.after - a.after || b.kept - a.kept);

  const name = ({ focus }: Group) => (kind === "File" ? focus.file : focus.function);
  const count = (title: string, field: keyof Tally): Column<Group> => ({
    title,
    style: "number",
    value: (g) => g[field],
  });
  const columns: Column<Group>[] = [
    { title: kind, style: "name", value: name, cell: (group) => link(group.focus, name(group)) },
    ...(kind === "Function"
      ? [{ title: "File", style: "name", value: ({ focus }: Group) => focus.file } as const]
      : []),
    ...(counted ? [count("Runs", "after")] : []),
    count("Guards", "guards"),
    count("Removed", "removed"),
    count("Covered", "covered"),
    count("Kept", "kept"),
    { title: "Optimized", style: "chart", value: optimizedShare, cell: (group) => bar(group) },
  ];
  return table(items, columns, {
    sortedBy: counted ? "Runs" : "Kept",
    rows: 15,
    filter: `Find a ${kind.toLowerCase()}`,
  });
}
