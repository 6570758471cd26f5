interface Visit {
  readonly successors: Iterator<number>;
  /** Its place on the stack of nodes that are in no component yet. */
  readonly place: number;
  lowest: number;
}

const FINISHED = Number.POSITIVE_INFINITY;

/** The strongly connected components of more than one node that the roots reach, by Tarjan's algorithm. */
export function cyclesFrom(roots: readonly number[], successorsOf: (node: number) => Iterable<number>): number[][] {
  const cycles: number[][] = [];
  const places = new Map<number, number>();
  const open: number[] = [];
  const path: Visit[] = [];
  const enter = (node: number): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    path.push({ successors: successorsOf(node)[Symbol.iterator](), place, lowest: place });
  };
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.successors.next();
      if (!next.done) {
        const place = places.get(next.value);
        if (place === undefined) enter(next.value);
        else visit.lowest = Math.min(visit.lowest, place);
        continue;
      }
      path.pop();
      if (visit.lowest < visit.place) {
        const parent = path[path.length - 1];
        parent.lowest = Math.min(parent.lowest, visit.lowest);
        continue;
      }
      const component = open.splice(visit.place);
      for (const node of component) places.set(node, FINISHED);
      if (component.length > 1) cycles.push(component);
    }
  }
  return cycles;
}
