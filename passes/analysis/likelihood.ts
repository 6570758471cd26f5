/** Guesses at the sign of a polynomial when loops are long. They steer the search for a test; no proof rests on them. */
import { evaluate, floorDivide, type Polynomial, type Sym } from "../../src/symbolic/polynomial.ts";
import type { Symbols } from "./symbols.ts";

function sample(symbols: Symbols, p: Polynomial, sizeOf: (name: Sym) => bigint): bigint {
  return evaluate(p, (name) => {
    const meaning = symbols.meaning(name);
    return meaning.kind === "quotient"
      ? floorDivide(sample(symbols, meaning.dividend, sizeOf), meaning.divisor)
      : sizeOf(name);
  });
}

/** Every value in turn is made the largest by far, with and without a remainder. */
function samples(symbols: Symbols, p: Polynomial): bigint[] {
  const subjectOf = (name: Sym): unknown => symbols.valueOf(name) ?? name;
  const subjects = new Set<unknown>();
  const sizeOf = (name: Sym): bigint => (subjects.add(subjectOf(name)) ? 1024n : 0n);
  const plain = sample(symbols, p, sizeOf);
  const skewed = [...subjects].map((large) =>
    sample(symbols, p, (name) => (subjectOf(name) === large ? 65535n : 1021n)),
  );
  return [plain, ...skewed];
}

export function isUsuallyPositive(symbols: Symbols, p: Polynomial): boolean {
  return samples(symbols, p).every((value) => value >= 0n);
}

export function isOftenPositive(symbols: Symbols, p: Polynomial): boolean {
  return samples(symbols, p).some((value) => value >= 0n);
}

/** It is not negative, whichever value is the largest, and by a margin that no remainder accounts for. */
export function growsWithEverything(symbols: Symbols, p: Polynomial): boolean {
  return samples(symbols, p).every((value) => value - p.constant >= 64n && value >= 0n);
}
