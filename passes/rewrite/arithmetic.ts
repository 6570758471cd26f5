import type { Builder } from "../../src/ir/builder.ts";
import { integer, type Value } from "../../src/ir/model.ts";
import { I64 } from "../../src/ir/types.ts";
import type { Polynomial, Sym } from "../../src/symbolic/polynomial.ts";
import { isOneUnsignedValue, MAGNITUDE_LIMIT } from "../analysis/magnitudes.ts";
import type { Symbols } from "../analysis/symbols.ts";

/** Emits polynomials, modulo 2^64, along one straight run of code. */
export class Arithmetic {
  private readonly emitted = new Map<Sym, Value>();

  constructor(
    private readonly builder: Builder,
    private readonly symbols: Symbols,
  ) {}

  polynomial({ constant, terms }: Polynomial): Value {
    const { builder } = this;
    const products = terms.map(({ coefficient, factors }) => {
      const product = factors.map((name) => this.symbol(name)).reduce((a, b) => builder.binary("mul", a, b));
      return builder.binary("mul", product, coefficient);
    });
    if (products.length === 0) return integer(I64, constant);
    return builder.binary(
      "add",
      products.reduce((a, b) => builder.binary("add", a, b)),
      constant,
    );
  }

  symbol(name: Sym): Value {
    const value = this.emitted.get(name) ?? this.read(name);
    this.emitted.set(name, value);
    return value;
  }

  private read(name: Sym): Value {
    const { builder, symbols } = this;
    const meaning = symbols.meaning(name);
    if (meaning.kind === "rounds") throw new Error("a test cannot read a loop's rounds");
    // Frozen, so that the back end cannot use a `nsw` that a buggy program has broken to see other bits here.
    if (meaning.kind !== "quotient")
      return builder.resize(builder.freeze(meaning.value), 64, meaning.kind === "signed" ? "sext" : "zext");
    const { divisor } = meaning;
    const dividend = this.polynomial(meaning.dividend);
    if (isOneUnsignedValue(symbols, meaning.dividend)) return builder.binary("udiv", dividend, divisor);
    if ((divisor & (divisor - 1n)) === 0n)
      return builder.binary("ashr", dividend, BigInt(divisor.toString(2).length - 1));
    // To round down, lift the dividend above 0 by a multiple of the divisor.
    const lift = MAGNITUDE_LIMIT / divisor + 1n;
    return builder.binary(
      "sub",
      builder.binary("udiv", builder.binary("add", dividend, lift * divisor), divisor),
      lift,
    );
  }
}
