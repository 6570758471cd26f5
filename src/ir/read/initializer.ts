import type { Global, Module } from "../model.ts";
import type { Type } from "../types.ts";
import { Scanner } from "./scanner.ts";
import { readType } from "./types.ts";

export interface Initializer {
  readonly type: Type;
  /** Stands just after the type, at the value if there is one. */
  readonly scanner: Scanner;
}

export function readInitializer(module: Module, variable: Global): Initializer {
  const scanner = new Scanner(module.source, variable.start, variable.end);
  scanner.name(1);
  while (!scanner.acceptWord("global") && !scanner.acceptWord("constant")) scanner.skipToken();
  return { type: readType(scanner, module.namedTypes), scanner };
}
