/** `text` is the type's spelling in IR, and its identity. */
export type Type = { readonly text: string } & (
  | { readonly kind: "integer"; readonly bits: number }
  | { readonly kind: "float"; readonly bits: number }
  | { readonly kind: "pointer"; readonly addressSpace: number }
  | { readonly kind: "array" | "vector"; readonly length: bigint; readonly element: Type }
  | { readonly kind: "struct"; readonly fields: readonly Type[]; readonly packed: boolean }
  | { readonly kind: "named"; readonly body: () => Type }
  | { readonly kind: "function"; readonly result: Type }
  | { readonly kind: "other" }
);

const integers: Type[] = [];

export function integerType(bits: number): Type {
  integers[bits] ??= { kind: "integer", text: `i${bits}`, bits };
  return integers[bits];
}

export const I1: Type = integerType(1);
export const I8: Type = integerType(8);
export const I32: Type = integerType(32);
export const I64: Type = integerType(64);
export const PTR: Type = { kind: "pointer", text: "ptr", addressSpace: 0 };
export const VOID: Type = { kind: "other", text: "void" };
/** The result of an instruction that we do not know. */
export const UNKNOWN: Type = { kind: "other", text: "" };

/** The pointer type of LLVM 14, which names its target. */
export function typedPointer(target: Type, addressSpace = 0): Type {
  const space = addressSpace === 0 ? "" : ` addrspace(${addressSpace})`;
  return { kind: "pointer", text: `${target.text}${space}*`, addressSpace };
}

export function vectorType(length: bigint, element: Type): Type {
  return { kind: "vector", text: `<${length} x ${element.text}>`, length, element };
}

export function structType(fields: readonly Type[], packed: boolean): Type {
  const body = fields.length === 0 ? "{}" : `{ ${fields.map((field) => field.text).join(", ")} }`;
  return { kind: "struct", text: packed ? `<${body}>` : body, fields, packed };
}

export function resolved(type: Type): Type {
  return type.kind === "named" ? type.body() : type;
}

/** The type of an aggregate's or a vector's member. */
export function memberType(type: Type, index: number): Type {
  const whole = resolved(type);
  if (whole.kind === "struct") return whole.fields[index] ?? UNKNOWN;
  return whole.kind === "array" || whole.kind === "vector" ? whole.element : UNKNOWN;
}

/** The width of an integer or of an ordinary pointer, and 0 for any other type. Only 64-bit targets are rewritten. */
export function bitsOf(type: Type): number {
  if (type.kind === "integer") return type.bits;
  return type.kind === "pointer" && type.addressSpace === 0 ? 64 : 0;
}
