/** The strongly connected components that the roots reach, by Tarjan's algorithm. Each comes after those that it reaches. */
export function components<Node>(roots: Iterable<Node>, successorsOf: (node: Node) => readonly Node[]): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  /** A node's place in `open`, for as long as it is there. */
  const places = new Map<Node, number>();
  const path: { place: number; lowest: number; pending: Node[] }[] = [];
  const enter = (node: Node): void => {
    const place = open.push(node) - 1;
    places.set(node, place);
    path.push({ place, lowest: place, pending: successorsOf(node).toReversed() });
  };
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.pending.pop();
      if (next !== undefined) {
        const place = places.get(next);
        if (place === undefined) enter(next);
        else step.lowest = Math.min(step.lowest, place);
        continue;
      }
      path.pop();
      if (step.lowest < step.place) path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, step.lowest);
      else {
        const component = open.splice(step.place);
        for (const node of component) places.set(node, Number.POSITIVE_INFINITY);
        found.push(component);
      }
    }
  }
  return found;
}
