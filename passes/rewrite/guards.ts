import { emitAddress, emitCallback, emitInlineGuard } from "../../src/asan/emit.ts";
import type { Guard } from "../../src/asan/guards.ts";
import { emitGranuleNumber, emitShadowAddress, GRANULE, type Mapping } from "../../src/asan/shadow.ts";
import type { Builder } from "../../src/ir/builder.ts";
import { locationOf, type Value } from "../../src/ir/model.ts";
import { absolute } from "../../src/symbolic/polynomial.ts";

/** How far from an address that has passed its guard another may be, and share its shadow address. */
const SHARING_REACH = 4096n;

interface Shared {
  readonly offset: bigint;
  readonly granule: Value;
}

/** Emits the guards that stay, along one block. */
export class GuardEmitter {
  private readonly shared = new Map<Value, Shared[]>();

  constructor(
    private readonly builder: Builder,
    private readonly mapping: Mapping | undefined,
    private readonly cheapen: boolean,
  ) {}

  /** Across a call, a shadow address is cheaper to compute again than to keep. */
  passCall(): void {
    this.shared.clear();
  }

  /** `base` is the operand of the guard's instruction, or of a copy of it. */
  emit(guard: Guard, base: Value): void {
    const { builder, cheapen } = this;
    builder.location = locationOf(guard.instruction);
    if (guard.form !== "inline") {
      emitCallback(builder, guard, base);
      return;
    }
    const known = this.shared.get(base) ?? [];
    const isNear = ({ offset }: Shared): boolean =>
      (guard.offset - offset) % GRANULE === 0n && absolute(guard.offset - offset) < SHARING_REACH;
    const address = emitAddress(builder, base, guard.offset);
    const anchor = known.findLast(isNear) ?? { offset: guard.offset, granule: emitGranuleNumber(builder, address) };
    if (cheapen && !guard.recovers) this.shared.set(base, [...known.slice(-Number(GRANULE)), anchor]);
    const shadow = emitShadowAddress(
      builder,
      this.mapping as Mapping,
      anchor.granule,
      (guard.offset - anchor.offset) / GRANULE,
    );
    emitInlineGuard(builder, guard, shadow, () => (cheapen ? emitAddress(builder, base, guard.offset) : address));
  }
}
