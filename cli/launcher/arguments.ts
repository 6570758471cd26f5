/** What can be told from a compiler's command line without starting the compiler. */
import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../files.ts";
import { splitWords } from "../flags.ts";

/** With one of these the driver emits no machine code, or only answers a question. */
const NO_CODE =
  /^(-E|-M|-MM|-fsyntax-only|-emit-llvm|-###|-cc1|-cc1as|--version|--help|--analyze|--precompile)$|^--?print-|^-dump(version|machine)$/;

/** The driver writes these files itself, and only when it runs its own jobs. */
const DRIVER_FILES = /^-(MJ|gen-cdb-fragment-path|fproc-stat-report)/;

/** The next word is not one of the driver's options, whatever it looks like. */
const TAKES_WORD = /^(-X\w+|-mllvm|-o|-M[FTQJ])$/;

const SOURCE = /\.(c|cc|cp|cpp|cxx|c\+\+|cppm|ccm|cxxm|i|ii|m|mm|mi|mii|ll|bc|pcm|ast|cu|hip)$/i;

/** Names one of our own descriptors. It can be read only once, and a job would find another file under that name. */
export const DESCRIPTOR = /\/(?:dev|proc\/self)\/fd\/(\d+)$/;

/**
 * False when the command surely compiles nothing with ASan, which saves asking the driver.
 * It may err towards true: the driver has the last word.
 */
export function mayCompileWithAsan(words: readonly string[]): boolean {
  const own = words.filter((_, at) => !TAKES_WORD.test(words[at - 1] ?? ""));
  const lto = own.findLast((word) => /^-f(no-)?lto(=|$)/.test(word));
  return (
    words.some((word) => /^-fsanitize=.*address|^--config/.test(word)) &&
    own.some((word) => SOURCE.test(word) || /^(-x|--language)/.test(word)) &&
    !own.some((word) => NO_CODE.test(word) || DRIVER_FILES.test(word)) &&
    !words.some((word) => DESCRIPTOR.test(word) || /\/dev\/std(in|err)$/.test(word)) &&
    !lto?.startsWith("-flto")
  );
}

/** Replaces each `@file` by its words. The driver still gets the file, and reports one that is missing or cyclic. */
export function expandResponseFiles(args: readonly string[], open: readonly string[] = []): string[] {
  return args.flatMap((arg) => {
    if (!arg.startsWith("@") || open.includes(arg)) return [arg];
    try {
      if (!statSync(arg.slice(1)).isFile()) return [arg];
      return expandResponseFiles(splitWords(decodeText(readFileSync(arg.slice(1)))), [...open, arg]);
    } catch {
      return [arg];
    }
  });
}
