/** Checks that an access lies within a region, and that the region is addressable when the access is made. */
import { mayPoisonStack } from "../asan/frame.ts";
import type { GlobalSizes } from "../asan/globals.ts";
import { behaviourOf } from "../asan/runtime.ts";
import { groupBy, lazily } from "../collections.ts";
import { type Block, calleeOf, type Instruction, type Value } from "../ir/model.ts";
import { add, number, type Polynomial, plus, subtract } from "../symbolic/polynomial.ts";
import type { Barriers } from "./barriers.ts";
import { type Context, type Facts, implies } from "./facts.ts";
import type { Frees } from "./frees.ts";
import { heapSize } from "./lemmas.ts";
import type { Place } from "./places.ts";
import {
  type Allocation,
  type AllocationProof,
  DYNAMIC_LIMIT,
  NULL_PAGE,
  type Proof,
  type Region,
  type Within,
} from "./proof.ts";
import { demand } from "./rejection.ts";

/** What is known of the module as a whole, and what the user has said of it. */
export interface Surroundings {
  readonly barriers: Barriers;
  readonly frees: Frees;
  readonly globalSizes: GlobalSizes;
  readonly manualPoisoning: boolean;
  readonly trustFrees: boolean;
}

export interface Access {
  readonly place: Place;
  readonly address: Polynomial;
  readonly width: bigint;
}

const ENDS_DYNAMIC_SCOPE = /^(__asan_allocas_unpoison$|__asan_poison_stack_memory$|llvm\.stackrestore)/;

export function demandWithin(facts: Facts, access: Access, region: Region, within: Within, context: Context): void {
  const { offset, low, high } = within;
  for (const p of [region.start, region.length, offset]) facts.demandSet(p, access.place);
  demand(facts.congruence.holds(access.address, add(region.start, offset), 64), "the address is not at that offset");
  facts.confirm(low, offset, context);
  facts.confirm(high, plus(subtract(region.length, offset), -access.width), context);
}

export class Regions {
  /** For each origin of a region, the blocks at whose top it has been shown to be addressable. */
  private readonly cleared = new Map<unknown, Set<Block>>();
  /** Were ASan's frame not recognized, its redzones would pass for the bytes of an ordinary `alloca`. */
  private readonly hasHiddenFrame = lazily(() => {
    const { frame, dominators } = this.facts.view;
    return !frame && dominators.order.some(({ instructions }) => instructions.some(mayPoisonStack));
  });

  constructor(
    private readonly facts: Facts,
    private readonly around: Surroundings,
  ) {}

  demandAllocated(access: Access, { allocation, within, side }: AllocationProof): void {
    const { facts } = this;
    const { place } = access;
    demand(allocation.kind === "heap" || !this.around.manualPoisoning, "the object may be poisoned by hand");
    const region = this.liveRegion(allocation, place);
    demandWithin(facts, access, region, within, { place });

    let anyOf: Polynomial[] = [];
    if (allocation.kind === "dynamic") anyOf = [subtract(number(DYNAMIC_LIMIT), region.length)];
    const allocator = allocation.kind === "heap" ? calleeOf(allocation.call) : undefined;
    if (allocator && !behaviourOf(allocator).neverNull) {
      anyOf = [plus(region.start, -1n), subtract(number(NULL_PAGE - access.width), within.offset)];
    }
    if (anyOf.length === 0) return;
    const wanted = side && anyOf.find((it) => implies(side.claim, it));
    demand(side && wanted, "the allocation may have failed");
    facts.confirm(side, wanted, { place });
  }

  demandHoisted(access: Access, { test, region: index, within }: Proof & { kind: "hoisted" }): void {
    const { facts } = this;
    const region = test.kind === "regions" ? test.regions[index] : undefined;
    demand(test.kind === "regions" && region, "the test has no such region");
    const site = facts.places.before(test.before);
    demand(test.before.op !== "phi" && facts.places.dominates(site, access.place), "the test may not have run");
    if (!this.cleared.has(test)) {
      const read = [...test.conditions, ...test.regions.flatMap(({ start, length }) => [start, length])];
      for (const p of read) facts.demandSet(p, site);
    }
    const { barriers } = this.around;
    const ends = (event: Instruction): boolean => {
      demand(!barriers.isBarrier(event), "memory may be freed or poisoned after the test");
      return true;
    };
    this.lookBackTo(test.before, access.place, test, (block) => barriers.in(block), ends, ends);
    demandWithin(facts, access, region, within, { place: access.place, test });
  }

  private liveRegion(allocation: Allocation, place: Place): Region {
    const { view, words } = this.facts;
    const sized = (base: Value, skip: bigint, size: bigint | undefined): Region => {
      demand(size !== undefined, "the object's size is unknown");
      return { start: plus(words.read(base, "signed"), skip), length: number(size) };
    };
    switch (allocation.kind) {
      case "global": {
        const { global } = allocation;
        return sized(global, 0n, global.kind === "global" ? this.around.globalSizes.of(global) : undefined);
      }
      case "variable": {
        const variable = view.frame?.variables[allocation.index];
        demand(view.frame && variable, "the frame has no such variable");
        if (variable.scope.size > 0) this.demandInScope(variable.scope, place);
        return sized(view.frame.base, variable.offset, variable.size);
      }
      case "slot": {
        const { alloca } = allocation;
        const { op, element, operands, block } = alloca;
        demand(op === "alloca" && element && operands.length === 0 && block === view.func.blocks[0], "it is no slot");
        const isFrame = view.frame ? view.canonical(view.frame.base) === alloca : this.hasHiddenFrame();
        demand(!isFrame, "the slot may hold redzones");
        return sized(alloca, 0n, view.module.layout.sizeOf(element));
      }
      case "dynamic": {
        const { call } = allocation;
        demand(calleeOf(call)?.name === "__asan_alloca_poison", "the call sets up no array");
        const endsScope = (it: Instruction): boolean => ENDS_DYNAMIC_SCOPE.test(calleeOf(it)?.name ?? "");
        const refuse = (): void => demand(false, "the array's scope may have ended");
        this.lookBackTo(call, place, call, ({ instructions }) => instructions.filter(endsScope), refuse);
        return { start: words.read(call.operands[1], "signed"), length: words.read(call.operands[2], "unsigned") };
      }
      case "heap": {
        const { call, survives } = allocation;
        const { barriers, frees, trustFrees } = this.around;
        const length = heapSize(words, call);
        demand(length, "the call is no allocator's");
        const excuse = (barrier: Instruction): void => {
          const survival = survives?.get(barrier);
          if (survival === "apart") frees.demandApart(view, call, barrier);
          else demand(survival === "trusted" && trustFrees, "the block may have been freed");
        };
        this.lookBackTo(call, place, call, (block) => barriers.in(block), excuse);
        return { start: words.read(call, "signed"), length };
      }
      default:
        demand(false, "the allocation is of an unknown kind");
    }
  }

  private demandInScope(scope: ReadonlyMap<Instruction, boolean>, place: Place): void {
    const events = groupBy(scope.keys(), ({ block }) => block);
    const opens = (event: Instruction): boolean => {
      demand(scope.get(event), "the variable's scope may have ended");
      return true;
    };
    this.facts.places.lookBack(place, (block) => events.get(block) ?? [], opens, this.clearedFor(scope));
  }

  /** Shows `meet` each event that may come between `origin` and the place, and `atOrigin` the origin. */
  private lookBackTo(
    origin: Instruction,
    place: Place,
    key: unknown,
    eventsIn: (block: Block) => readonly Instruction[],
    meet: (event: Instruction) => void,
    atOrigin?: (origin: Instruction) => void,
  ): void {
    const { view, places } = this.facts;
    const since = (block: Block): readonly Instruction[] =>
      block === origin.block
        ? [...eventsIn(block), origin].sort((a, b) => view.placeOf(a) - view.placeOf(b))
        : eventsIn(block);
    const ends = (event: Instruction): boolean => {
      (event === origin ? atOrigin : meet)?.(event);
      return event === origin;
    };
    places.lookBack(place, since, ends, this.clearedFor(key));
  }

  private clearedFor(key: unknown): Set<Block> {
    const blocks = this.cleared.get(key) ?? new Set();
    this.cleared.set(key, blocks);
    return blocks;
  }
}
