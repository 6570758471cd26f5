import { number } from "../wording.ts";
import { button, type Child, element } from "./dom.ts";

export interface Column<Item> {
  readonly title: string;
  /** What it sorts by, and shows unless there is a `cell`. */
  readonly value: (item: Item) => number | string;
  readonly cell?: (item: Item) => Child;
  readonly style: "number" | "name" | "prose" | "chart";
}

/** Rows are made only as they are asked for: a large build has tens of thousands. */
const MORE_ROWS = 200;

/** A sortable table. `items` come in descending order of the column titled `sortedBy`. */
export function table<Item>(
  items: readonly Item[],
  columns: readonly Column<Item>[],
  { sortedBy, rows, filter }: { sortedBy: string; rows: number; filter?: string },
): HTMLElement {
  let [order, limit] = [[...items], rows];
  const body = element("tbody");
  const search = element("input", { type: "search", placeholder: filter ?? "", "aria-label": filter ?? "" });
  const status = element("span", { role: "status" });
  const more = button("Show more", () => {
    const first = limit;
    limit += MORE_ROWS;
    draw();
    body.rows[first]?.querySelector("a")?.focus();
  });

  function draw(): void {
    const text = search.value.toLowerCase();
    const names = columns.filter(({ style }) => style === "name");
    const matches = order.filter((item) => names.some(({ value }) => `${value(item)}`.toLowerCase().includes(text)));
    body.replaceChildren(...matches.slice(0, limit).map((item) => row(item, columns)));
    more.hidden = matches.length <= limit;
    status.textContent =
      more.hidden && matches.length > 0
        ? ""
        : `${number(body.rows.length)} of ${number(matches.length || order.length)}`;
  }

  const heads: HTMLElement[] = columns.map(({ title, value, style }) => {
    const head = element("th", { scope: "col", class: style }, button(title, sort));
    if (title === sortedBy) head.ariaSort = "descending";
    function sort(): void {
      const ascending = head.ariaSort ? head.ariaSort === "descending" : style === "name" || style === "prose";
      for (const other of heads) other.ariaSort = null;
      head.ariaSort = ascending ? "ascending" : "descending";
      const sign = ascending ? 1 : -1;
      order = items.toSorted((a, b) => sign * (Number(value(a) > value(b)) - Number(value(a) < value(b))));
      draw();
    }
    return head;
  });

  search.addEventListener("input", draw);
  draw();
  const grid = element("table", {}, element("thead", {}, element("tr", {}, ...heads)), body);
  const footer = element("p", { class: "quiet" }, more, " ", status);
  return element("div", {}, filter !== undefined && search, element("div", { class: "wide" }, grid), footer);
}

function row<Item>(item: Item, columns: readonly Column<Item>[]): HTMLElement {
  const cells = columns.map(({ value, cell, style }) => {
    const plain = value(item);
    return element("td", { class: style }, cell?.(item) ?? (typeof plain === "number" ? number(plain) : plain));
  });
  return element("tr", {}, ...cells);
}
