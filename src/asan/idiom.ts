/**
 * Recognizes the usual inline guard in the text itself. Guards are two thirds of the lines of an instrumented
 * function, and this spares reading them. Whatever it misses, `liftChecks` finds in the instructions.
 */
import { type Integer, integer } from "../ir/model.ts";
import type { Idiom } from "../ir/read/function.ts";
import { I64 } from "../ir/types.ts";
import { GRANULE, type Mapping } from "./shadow.ts";

const END = String.raw`(?:, ![^\n]*)?\n  `;
const label = (name: string): string => String.raw`(?:, ![^\n]*)?\n\n\k<${name}>:[^\n]*\n  `;

const PATTERN = new RegExp(
  [
    String.raw`(?<granule>%\d+) = lshr i64 (?<address>%\d+), 3${END}`,
    String.raw`(?<place>%\d+) = add i64 \k<granule>, (?<base>\d+)${END}`,
    String.raw`(?<pointer>%\d+) = inttoptr i64 \k<place> to (?:ptr|i8\*|i16\*)${END}`,
    String.raw`(?<shadow>%\d+) = load (?<type>i8|i16), (?:ptr|i8\*|i16\*) \k<pointer>, align 1${END}`,
    String.raw`(?<poisoned>%\d+) = icmp ne \k<type> \k<shadow>, 0${END}`,
    String.raw`br i1 \k<poisoned>, label %(?<slow>\d+), label %(?<rest>\d+)${label("slow")}`,
    String.raw`(?:(?<low>%\d+) = and i64 \k<address>, 7${END}`,
    String.raw`(?:(?<last>%\d+) = add i64 \k<low>, (?<reach>[13])${END})?`,
    String.raw`(?<byte>%\d+) = trunc i64 (?<truncated>%\d+) to i8${END}`,
    String.raw`(?<beyond>%\d+) = icmp sge i8 \k<byte>, \k<shadow>${END}`,
    String.raw`br i1 \k<beyond>, label %(?<report>\d+), label %\k<rest>${label("report")})?`,
    String.raw`(?<call>call void @__asan_report_(?:load|store)(?<size>1|2|4|8|16|_n)\(i64 \k<address>(?:, i64 [1-9]\d*)?\)[^\n]*\n  `,
    `unreachable${label("rest")})`,
  ].join(""),
  "y",
);

/** Folds each guard into its report call. All that it folds in one function share `mapping`. */
export class GuardIdiom implements Idiom {
  readonly opcode = "lshr";
  mapping: (Mapping & { readonly base: Integer }) | undefined;

  match(text: string, at: number): ReturnType<Idiom["match"]> {
    PATTERN.lastIndex = at;
    const parts = PATTERN.exec(text)?.groups;
    if (!parts) return undefined;
    const width = parts.size === "_n" ? 1 : Number(parts.size);
    const testsPrefix = parts.truncated === (parts.last ?? parts.low) && Number(parts.reach ?? 0) === width - 1;
    if (width < GRANULE ? !parts.low || !testsPrefix : parts.low) return undefined;
    if ((parts.type === "i16") !== width > GRANULE || (parts.size === "_n") !== parts.call.includes(", i64"))
      return undefined;
    this.mapping ??= { op: "add", base: integer(I64, BigInt(parts.base)) };
    if (this.mapping.base.text !== parts.base) return undefined;
    return { instruction: PATTERN.lastIndex - parts.call.length, end: PATTERN.lastIndex, label: parts.rest };
  }
}
