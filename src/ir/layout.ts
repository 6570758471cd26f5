import { resolved, type Type } from "./types.ts";

interface Shape {
  /** The bytes that a load or store touches. */
  readonly stored: bigint;
  /** The distance between array elements. */
  readonly size: bigint;
  readonly alignment: bigint;
  readonly offsets: readonly bigint[];
}

const DEFAULT_ALIGNMENTS = "i1:8-i8:8-i16:16-i32:32-i64:32-f16:16-f32:32-f64:64-f128:128-v64:64-v128:128";

/** Sizes and offsets in bytes under a `target datalayout`. A type with no fixed size gives `undefined`. */
export class Layout {
  readonly littleEndian: boolean;
  readonly pointerBits: number = 64;
  private readonly alignments = new Map<string, bigint>();
  private readonly shapes = new Map<string, Shape | undefined>();

  constructor(description: string) {
    const parts = `${DEFAULT_ALIGNMENTS}-${description}`.split("-");
    this.littleEndian = !parts.includes("E");
    for (const part of parts) {
      const [, key, bits] = /^([ifv]\d+|p0?):(\d+)/.exec(part) ?? [];
      if (key?.startsWith("p")) this.pointerBits = Number(bits);
      else if (key) this.alignments.set(key, BigInt(bits) / 8n || 1n);
    }
  }

  sizeOf(type: Type): bigint | undefined {
    return this.shapeOf(type)?.size;
  }

  storedSizeOf(type: Type): bigint | undefined {
    return this.shapeOf(type)?.stored;
  }

  offsetOf(struct: Type, field: number): bigint | undefined {
    return this.shapeOf(struct)?.offsets[field];
  }

  private shapeOf(type: Type): Shape | undefined {
    if (!this.shapes.has(type.text)) {
      this.shapes.set(type.text, undefined); // A struct that contains itself has no size.
      this.shapes.set(type.text, this.measure(resolved(type)));
    }
    return this.shapes.get(type.text);
  }

  private measure(type: Type): Shape | undefined {
    switch (type.kind) {
      case "integer":
        return scalar(type.bits, this.integerAlignment(type.bits));
      case "float":
        return scalar(type.bits, this.alignments.get(`f${type.bits}`));
      case "pointer":
        return type.addressSpace === 0 ? scalar(this.pointerBits, undefined) : undefined;
      case "vector": {
        const { element } = type;
        const stored = this.storedSizeOf(element);
        if (stored === undefined) return undefined;
        const bits = Number(type.length) * (element.kind === "integer" ? element.bits : Number(stored) * 8);
        return scalar(bits, this.alignments.get(`v${bits}`));
      }
      case "array": {
        const element = this.shapeOf(type.element);
        return element && aggregate(element.size * type.length, element.alignment, []);
      }
      case "struct":
        return this.measureStruct(type.fields, type.packed);
      default:
        return undefined;
    }
  }

  private measureStruct(fields: readonly Type[], packed: boolean): Shape | undefined {
    const offsets: bigint[] = [];
    let end = 0n;
    let alignment = 1n;
    for (const field of fields) {
      const shape = this.shapeOf(field);
      if (!shape) return undefined;
      if (!packed) {
        end = roundUp(end, shape.alignment);
        if (shape.alignment > alignment) alignment = shape.alignment;
      }
      offsets.push(end);
      end += shape.size;
    }
    return aggregate(roundUp(end, alignment), alignment, offsets);
  }

  /** That of the next listed width, or of the widest. */
  private integerAlignment(bits: number): bigint | undefined {
    const widths = [...this.alignments.keys()].filter((key) => key[0] === "i").map((key) => Number(key.slice(1)));
    const wider = widths.filter((width) => width >= bits);
    return this.alignments.get(`i${wider.length > 0 ? Math.min(...wider) : Math.max(...widths)}`);
  }
}

function scalar(bits: number, listedAlignment: bigint | undefined): Shape {
  const stored = BigInt(Math.ceil(bits / 8));
  let natural = 1n;
  while (natural < stored) natural *= 2n;
  const alignment = listedAlignment ?? natural;
  return { stored, size: roundUp(stored, alignment), alignment, offsets: [] };
}

function aggregate(size: bigint, alignment: bigint, offsets: readonly bigint[]): Shape {
  return { stored: size, size, alignment, offsets };
}

function roundUp(size: bigint, alignment: bigint): bigint {
  return ((size + alignment - 1n) / alignment) * alignment;
}
