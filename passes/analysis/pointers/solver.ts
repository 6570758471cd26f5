/**
 * Solves Andersen's inclusion constraints, with Hardekopf and Lin's lazy cycle detection. It knows no IR: nodes and
 * objects are numbers.
 *
 * The nodes of a cycle end up with the same objects, so they can be one node. An edge whose ends already hold the same
 * objects hints at a cycle, and only there is one looked for, once.
 */
import type { Budget } from "../../budget.ts";
import { Bits } from "./bits.ts";
import { cyclesFrom } from "./cycles.ts";

export type Node = number;

interface Cell {
  /** The node that it was merged into, or itself. */
  parent: Node;
  readonly objects: Bits;
  /** The objects that its edges, loads, stores and watchers have heard of. */
  readonly announced: Bits;
  successors: Set<Node>;
  /** The successors whose edges have already prompted a search for a cycle. */
  suspected: Set<Node> | undefined;
  /** Holds all that its objects hold. */
  loaded: Node | undefined;
  /** Each of its objects holds all that this does. */
  stored: Node | undefined;
  readonly watchers: ((object: number) => void)[];
}

export class Solver {
  private readonly cells: Cell[] = [];
  private readonly contents: Node[] = [];
  private pending = new Set<Node>();
  private suspects: Node[] = [];

  constructor(private readonly budget: Budget) {}

  newNode(): Node {
    const parent = this.cells.length;
    this.cells.push({
      parent,
      objects: new Bits(),
      announced: new Bits(),
      successors: new Set(),
      suspected: undefined,
      loaded: undefined,
      stored: undefined,
      watchers: [],
    });
    return parent;
  }

  newObject(): number {
    return this.contents.push(this.newNode()) - 1;
  }

  /** What is stored anywhere in the object. */
  contentOf(object: number): Node {
    return this.contents[object];
  }

  /** `node = &object` */
  point(node: Node, object: number): void {
    if (this.cell(node).objects.add(object)) this.pending.add(this.find(node));
  }

  /** `to = from` */
  copy(from: Node, to: Node): void {
    const [source, target] = [this.cell(from), this.cell(to)];
    if (source === target || source.successors.has(target.parent)) return;
    this.budget.spend(1);
    source.successors.add(target.parent);
    if (target.objects.include(source.objects)) this.pending.add(target.parent);
  }

  /** The node for `*pointer` as a value. Nothing else may be copied to it. Like `store` and `watch`, only before `solve`. */
  load(pointer: Node): Node {
    const cell = this.cell(pointer);
    cell.loaded ??= this.newNode();
    return cell.loaded;
  }

  /** `*pointer = value` */
  store(value: Node, pointer: Node): void {
    const cell = this.cell(pointer);
    cell.stored ??= this.newNode();
    this.copy(value, cell.stored);
  }

  /** `watcher` hears of each object that the node may point to, at least once, and may `point` and `copy` in turn. */
  watch(node: Node, watcher: (object: number) => void): void {
    this.cell(node).watchers.push(watcher);
  }

  /** Nodes that were merged give the same set. */
  objectsOf(node: Node): Bits {
    return this.cell(node).objects;
  }

  /** `storedIn` gives the node that a store into an object goes to. */
  solve(storedIn: (object: number) => Node = (object) => this.contentOf(object)): void {
    while (this.pending.size > 0) {
      const round = this.pending;
      this.pending = new Set();
      for (const node of round) this.announce(this.cell(node), storedIn);
      const cycles = cyclesFrom(this.suspects, (node) => this.successorsOf(node));
      this.suspects = [];
      for (const cycle of cycles) for (const node of cycle) this.merge(cycle[0], node);
    }
  }

  private announce(cell: Cell, storedIn: (object: number) => Node): void {
    const { objects, announced, loaded, stored, watchers } = cell;
    if (objects.equals(announced)) return;
    const news = loaded !== undefined || stored !== undefined || watchers.length > 0 ? objects.without(announced) : [];
    announced.include(objects);
    this.budget.spend(cell.successors.size + (news.length * (1 + watchers.length)) / 16);
    for (const object of news) {
      if (loaded !== undefined) this.copy(this.contents[object], loaded);
      if (stored !== undefined) this.copy(stored, storedIn(object));
      for (const watcher of watchers) watcher(object);
    }
    for (const successor of cell.successors) {
      const next = this.cell(successor);
      if (next.objects.include(objects)) this.pending.add(next.parent);
      else if (next !== cell && !cell.suspected?.has(successor) && next.objects.equals(objects)) {
        cell.suspected = (cell.suspected ?? new Set()).add(successor);
        this.suspects.push(next.parent);
      }
    }
  }

  /** Also tidies away the edges that merging has made the same. */
  private successorsOf(node: Node): Iterable<Node> {
    const { successors } = this.cells[node];
    this.budget.spend(successors.size / 16);
    for (const successor of successors) {
      const root = this.find(successor);
      if (root !== successor || root === node) successors.delete(successor);
      if (root !== successor && root !== node) successors.add(root);
    }
    return successors;
  }

  /** Two pointers with the same objects load the same, and store to the same, so those nodes merge as well. */
  private merge(first: Node, second: Node): void {
    const pairs: [Node, Node][] = [[first, second]];
    const either = (a: Node | undefined, b: Node | undefined): Node | undefined => {
      if (a !== undefined && b !== undefined) pairs.push([a, b]);
      return a ?? b;
    };
    for (const pair of pairs) {
      const [kept, gone] = pair.map((node) => this.cell(node)).sort((a, b) => b.successors.size - a.successors.size);
      if (kept === gone) continue;
      gone.parent = kept.parent;
      kept.objects.include(gone.objects);
      kept.announced.restrictTo(gone.announced);
      for (const successor of gone.successors) kept.successors.add(successor);
      for (const watcher of gone.watchers) kept.watchers.push(watcher);
      gone.successors = new Set();
      kept.loaded = either(kept.loaded, gone.loaded);
      kept.stored = either(kept.stored, gone.stored);
      this.pending.add(kept.parent);
    }
  }

  private cell(node: Node): Cell {
    return this.cells[this.find(node)];
  }

  private find(node: Node): Node {
    const { cells } = this;
    let at = node;
    while (cells[at].parent !== at) {
      cells[at].parent = cells[cells[at].parent].parent;
      at = cells[at].parent;
    }
    return at;
  }
}
