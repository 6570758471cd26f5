import { keyOf, type Polynomial } from "../../../src/symbolic/polynomial.ts";

type Key = string | number;

/** Remembers a prover's results, and forgets those that it reached while supposing an invariant. */
export class Memo {
  private readonly tables = new Map<object, Map<Key, unknown>>();
  private readonly trail: [Map<Key, unknown>, Key][] = [];
  private suppositions = 0;

  /** The result of `compute`, which is run once. A call from within it gets `meanwhile`. */
  recall<T>(owner: object, name: Key | Polynomial, compute: () => T, meanwhile?: T): T {
    const key = typeof name === "object" ? keyOf(name) : name;
    const table = this.tables.get(owner) ?? new Map<Key, unknown>();
    if (table.has(key)) return table.get(key) as T;
    this.tables.set(owner, table.set(key, meanwhile));
    const result = compute();
    table.set(key, result);
    if (this.suppositions > 0) this.trail.push([table, key]);
    return result;
  }

  /** Runs `work`, then forgets whatever it computed. */
  supposing<T>(work: () => T): T {
    const mark = this.trail.length;
    this.suppositions++;
    const result = work();
    this.suppositions--;
    for (const [table, key] of this.trail.splice(mark)) table.delete(key);
    return result;
  }
}
