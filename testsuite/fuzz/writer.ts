/**
 * What a piece of a generated program is written with.
 *
 * Every piece stays exactly inside its objects, touching both ends where it can. It also offers places for a fault.
 * Most stay unused; at the others the fault is always on, or on when the input `f` has that place's number.
 * In scope everywhere: the buffers, `T` (their element), sizes `n` and `m` (1 or more), any `x`, `f`, and `sum`.
 */
import type { Choices } from "./choices.ts";

export type Lines = readonly string[];

/** What the pieces of one program share. */
export interface Draft {
  /** Begins each file-scope name, so that many programs fit in one file. */
  readonly prefix: string;
  /** May it name the poisoning API? That changes what Shadowcut assumes of the whole file. */
  readonly poisons: boolean;
  readonly declarations: string[];
  names: number;
  /** Faults 1 to this are switched by `f`. */
  switches: number;
  alwaysFaulty: boolean;
}

export interface Writer extends Choices {
  readonly poisons: boolean;
  /** A fresh name for file scope. */
  name(stem: string): string;
  declare(...lines: Lines): void;
  /** The condition under which a fault is on here, or nothing. */
  fault(percent?: number): string | undefined;
  /** A term to append to an expression: nothing, ` + 3` or ` + (f == 2) * 3`. */
  slip(amount?: number, percent?: number): string;
}

export function writerFor(draft: Draft, choices: Choices): Writer {
  const fault = (percent = 25) => {
    if (!choices.chance(percent)) return undefined;
    if (!choices.chance(15)) return `f == ${++draft.switches}`;
    draft.alwaysFaulty = true;
    return "1";
  };
  return {
    ...choices,
    poisons: draft.poisons,
    name: (stem) => `${draft.prefix}${stem}${draft.names++}`,
    declare: (...lines) => draft.declarations.push(...lines),
    fault,
    slip(amount = 1, percent = 25) {
      const [on, sign, size] = [fault(percent), amount < 0 ? "-" : "+", Math.abs(amount)];
      if (!on) return "";
      return on === "1" ? ` ${sign} ${size}` : ` ${sign} (${on})${size === 1 ? "" : ` * ${size}`}`;
    },
  };
}

export function block(head: string, body: Lines, tail = ""): Lines {
  return [`${head} {`.trimStart(), ...body.map((line) => `  ${line}`), `} ${tail}`.trimEnd()];
}

/** `expression + amount`, written as a person would. */
export function plus(expression: string, amount: number): string {
  return amount === 0 ? expression : `${expression} ${amount < 0 ? "-" : "+"} ${Math.abs(amount)}`;
}
