import type { Graph } from "./graph.ts";

/**
 * One aspect of each object, such as its content, as a node of a graph. All accesses through pointers with the same
 * objects share one more node, so that the edges number accesses plus objects, and not their product.
 */
export class Memory {
  private readonly reads = new Map<readonly number[], number>();
  private readonly writes = new Map<readonly number[], number>();
  private readonly nodes = new Map<number, number>();

  /** `shared` gives the node of an object that needs none of its own. */
  constructor(
    private readonly graph: Graph,
    private readonly shared: (object: number) => number | undefined,
  ) {}

  read(objects: readonly number[], reader: number): void {
    const hub = this.hub(this.reads, objects, (hub, node) => this.graph.addEdge(node, hub));
    this.graph.addEdge(hub, reader);
  }

  write(writer: number, objects: readonly number[]): void {
    const hub = this.hub(this.writes, objects, (hub, node) => this.graph.addEdge(hub, node));
    this.graph.addEdge(writer, hub);
  }

  private hub(
    hubs: Map<readonly number[], number>,
    objects: readonly number[],
    join: (hub: number, node: number) => void,
  ): number {
    let hub = hubs.get(objects);
    if (hub === undefined) {
      hub = this.graph.addNodes(1);
      hubs.set(objects, hub);
      for (const node of new Set(objects.map((object) => this.nodeOf(object)))) join(hub, node);
    }
    return hub;
  }

  private nodeOf(object: number): number {
    const node = this.nodes.get(object) ?? this.shared(object) ?? this.graph.addNodes(1);
    this.nodes.set(object, node);
    return node;
  }
}
