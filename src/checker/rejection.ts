/** Ends the checking of one proof. The message says which demand it failed. */
export class Rejection extends Error {
  override readonly name = "Rejection";
}

export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Rejection(otherwise);
}

/** Why `check` rejects, if it does. */
export function objectionTo(check: () => void): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof Rejection) return error.message;
    throw error;
  }
}
