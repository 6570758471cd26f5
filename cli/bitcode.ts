/** Bitcode goes to and from text through the user's clang. */
import { spawnSync } from "node:child_process";
import { defaultClang } from "./launcher/compiler.ts";
import { causeOf, failure } from "./messages.ts";

const MAGIC = "4243c0de";
const APPLE_WRAPPER = "dec0170b";

export function isBitcode(bytes: Buffer): boolean {
  return [MAGIC, APPLE_WRAPPER].includes(bytes.toString("hex", 0, 4));
}

export function bitcodeToText(bitcode: Buffer, name: string): Buffer {
  return convert(bitcode, "-emit-llvm", tripleOf(bitcode), name);
}

export function textToBitcode(text: Uint8Array, name: string): Buffer {
  const triple = /^target triple = "(.*)"/m.exec(Buffer.from(text.subarray(0, 1 << 16)).toString())?.[1];
  return convert(text, "-emit-llvm-bc", triple, name);
}

/** Unless it is told the module's target, clang replaces it with its own. */
function convert(input: Uint8Array, action: string, triple: string | undefined, name: string): Buffer {
  const [clang] = defaultClang(false);
  const args = ["-cc1", ...(triple ? ["-triple", triple] : []), action, "-disable-llvm-passes", "-x", "ir", "-o", "-"];
  const { error, status, stdout, stderr } = spawnSync(clang, args, { input, maxBuffer: 2 ** 30 });
  if (status === 0) return stdout;
  const cause = /error: (.*)/.exec(String(stderr))?.[1] ?? (error ? causeOf(error) : "it crashed");
  throw failure(`${name}: ${clang} could not convert the module (${cause}); SHADOWCUT_CLANG names the clang to use`);
}

// Just enough of the format (llvm.org/docs/BitCodeFormat.html) to reach the triple, an early and unabbreviated record.
const [ENTER_BLOCK, DEFINE_ABBREVIATION, RECORD] = [1, 2, 3];
const MODULE_BLOCK = 8;
const TRIPLE_RECORD = 2;

/** Undefined where the bitcode is damaged, which is left to clang to describe. */
function tripleOf(bitcode: Buffer): string | undefined {
  const bits = bitReader(bitcode, bitcode.indexOf(MAGIC, 0, "hex") + 4);
  for (let width = 2; !bits.ended(); ) {
    const entry = bits.fixed(width);
    if (entry === ENTER_BLOCK) {
      const [block, innerWidth] = [bits.variable(8), bits.variable(4)];
      bits.skipWords(0);
      const words = bits.fixed(32);
      if (block === MODULE_BLOCK) width = innerWidth;
      else bits.skipWords(words);
    } else if (entry === DEFINE_ABBREVIATION) {
      for (let operands = bits.variable(5); operands > 0 && !bits.ended(); operands--) {
        const literal = bits.fixed(1) === 1;
        if (literal || bits.fixed(3) <= 2) bits.variable(literal ? 8 : 5);
      }
    } else if (entry === RECORD) {
      const [code, length] = [bits.variable(6), bits.variable(6)];
      const operands: number[] = [];
      while (operands.length < length && !bits.ended()) operands.push(bits.variable(6));
      if (code === TRIPLE_RECORD) return /^[\w.+-]+$/.exec(Buffer.from(operands).toString())?.[0];
    } else break;
  }
  return undefined;
}

function bitReader(bytes: Buffer, start: number) {
  let at = start * 8;
  const ended = () => at >= bytes.length * 8;
  function fixed(width: number): number {
    let value = 0;
    for (let bit = 0; bit < width && !ended(); bit++, at++)
      value += ((bytes[Math.floor(at / 8)] >> (at % 8)) & 1) * 2 ** bit;
    return value;
  }
  function variable(width: number): number {
    const more = 2 ** (width - 1);
    for (let value = 0, scale = 1; ; scale *= more) {
      const chunk = fixed(width);
      value += (chunk % more) * scale;
      if (chunk < more) return value;
    }
  }
  /** Aligns to a word first. */
  function skipWords(words: number): void {
    at = (Math.ceil(at / 32) + words) * 32;
  }
  return { ended, fixed, variable, skipWords };
}
