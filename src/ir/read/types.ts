import { integerType, PTR, structType, type Type, typedPointer, VOID, vectorType } from "../types.ts";
import { NESTING_LIMIT, type Scanner } from "./scanner.ts";

export type NamedTypes = ReadonlyMap<string, Type>;

const FLOAT_BITS = { half: 16, bfloat: 16, float: 32, double: 64, x86_fp80: 80, fp128: 128, ppc_fp128: 128 };
const OTHER_TYPES = ["label", "metadata", "token", "opaque", "x86_mmx", "x86_amx", "target"];

const KEYWORD_TYPES = new Map<string, Type>([
  ["ptr", PTR],
  ["void", VOID],
  ...[1, 8, 16, 32, 64].map((bits): [string, Type] => [`i${bits}`, integerType(bits)]),
  ...Object.entries(FLOAT_BITS).map(([text, bits]): [string, Type] => [text, { kind: "float", text, bits }]),
  ...OTHER_TYPES.map((text): [string, Type] => [text, { kind: "other", text }]),
]);

function keywordType(word: string): Type | undefined {
  return KEYWORD_TYPES.get(word) ?? (/^i[1-9]\d{0,6}$/.test(word) ? integerType(Number(word.slice(1))) : undefined);
}

const TYPE_START = new RegExp(`[%[{<]|(?:i\\d+|${[...KEYWORD_TYPES.keys()].join("|")})\\b`, "y");

export function atType({ text, at }: Scanner): boolean {
  TYPE_START.lastIndex = at;
  return TYPE_START.test(text);
}

export function readType(scanner: Scanner, named: NamedTypes, depth = 0): Type {
  if (depth > NESTING_LIMIT) scanner.fail(`types are nested more than ${NESTING_LIMIT} deep`);
  let type = readBaseType(scanner, named, depth + 1);
  for (;;) {
    const next = scanner.peek();
    if (next === "*") {
      scanner.expect("*");
      type = typedPointer(type);
    } else if (next === "(") {
      type = readSignature(scanner, named, type, depth + 1);
    } else if (next === "a" && scanner.accept("addrspace(")) {
      const addressSpace = Number(scanner.natural());
      scanner.expect(")");
      if (type === PTR) type = { kind: "pointer", text: `ptr addrspace(${addressSpace})`, addressSpace };
      else if (scanner.accept("*")) type = typedPointer(type, addressSpace);
    } else {
      return type;
    }
  }
}

function readBaseType(scanner: Scanner, named: NamedTypes, depth: number): Type {
  const start = scanner.at;
  if (scanner.acceptWord("ptr")) return PTR;
  switch (scanner.peek()) {
    case "%": {
      const name = scanner.name(1);
      return named.get(name) ?? scanner.fail(`use of undefined type %${name}`, start);
    }
    case "{":
      return structType(readFields(scanner, named, depth), false);
    case "[": {
      scanner.expect("[");
      const [length, element] = readElements(scanner, named, "]", depth);
      return { kind: "array", text: `[${length} x ${element.text}]`, length, element };
    }
    case "<": {
      scanner.expect("<");
      if (scanner.peek() === "{") {
        const fields = readFields(scanner, named, depth);
        scanner.expect(">");
        return structType(fields, true);
      }
      const scalable = scanner.accept("vscale x");
      const vector = vectorType(...readElements(scanner, named, ">", depth));
      return scalable ? { kind: "other", text: `<vscale x ${vector.text.slice(1)}` } : vector;
    }
    default: {
      const word = scanner.peekWord();
      const type = keywordType(word) ?? scanner.expected("a type");
      scanner.advanceTo(start + word.length);
      if (word !== "target") return type;
      while (scanner.peek() !== "" && !scanner.accept(")")) scanner.skipToken();
      return { kind: "other", text: scanner.text.slice(start, scanner.tokenEnd) };
    }
  }
}

function readElements(scanner: Scanner, named: NamedTypes, close: string, depth: number): [bigint, Type] {
  const length = scanner.natural();
  scanner.expectWord("x");
  const element = readType(scanner, named, depth);
  scanner.expect(close);
  return [length, element];
}

function readFields(scanner: Scanner, named: NamedTypes, depth: number): Type[] {
  const fields: Type[] = [];
  scanner.expect("{");
  scanner.skipLines();
  while (!scanner.accept("}")) {
    if (fields.length > 0) scanner.expect(",");
    scanner.skipLines();
    fields.push(readType(scanner, named, depth));
    scanner.skipLines();
  }
  return fields;
}

function readSignature(scanner: Scanner, named: NamedTypes, result: Type, depth: number): Type {
  const parameters: string[] = [];
  scanner.expect("(");
  while (!scanner.accept(")")) {
    if (parameters.length > 0) scanner.expect(",");
    parameters.push(scanner.accept("...") ? "..." : readType(scanner, named, depth).text);
  }
  return { kind: "function", text: `${result.text} (${parameters.join(", ")})`, result };
}
