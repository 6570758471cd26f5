/**
 * Confirms each proof that a guard cannot fire. It searches for nothing and iterates to no fixpoint, and it reads the
 * lifted IR for itself. docs/certificates.md says what remains trusted.
 */
import { GlobalSizes } from "../asan/globals.ts";
import type { Check, Transfer } from "../asan/guards.ts";
import type { View } from "../asan/lift.ts";
import { namesPoisoningApi } from "../asan/runtime.ts";
import type { Global, Module } from "../ir/model.ts";
import { Barriers } from "./barriers.ts";
import { Facts, type Setting } from "./facts.ts";
import { Frees } from "./frees.ts";
import { demandTested } from "./paths.ts";
import type { Proof } from "./proof.ts";
import { Regions, type Surroundings } from "./regions.ts";
import { demand, objectionTo } from "./rejection.ts";

/** The options that change what counts as a proof. */
export interface Assumptions {
  readonly manualPoisoning?: boolean;
  readonly trustFrees?: boolean;
  readonly taint?: boolean;
}

/** That a check need not run: never, or not when the tests in its proof pass. */
export interface Claim {
  readonly check: Check;
  readonly verdict: "removed" | "covered";
  readonly proof: Proof;
}

export class Checker {
  private readonly around: Surroundings;

  constructor(
    module: Module,
    views: ReadonlyMap<Global, View>,
    private readonly assumptions: Assumptions,
  ) {
    const barriers = new Barriers(views);
    this.around = {
      barriers,
      frees: new Frees(barriers),
      globalSizes: new GlobalSizes(module),
      manualPoisoning: Boolean(assumptions.manualPoisoning) || namesPoisoningApi(module),
      trustFrees: Boolean(assumptions.trustFrees),
    };
  }

  /** What is wrong with each of one function's claims that it rejects. The others stand whatever becomes of those. */
  objections(setting: Setting, claims: readonly Claim[]): Map<Check, string> {
    const facts = new Facts(setting);
    const regions = new Regions(facts, this.around);
    const objections = new Map<Check, string>();
    for (const claim of claims) {
      const objection = objectionTo(() => this.confirm(facts, regions, claim));
      if (objection) objections.set(claim.check, objection);
    }
    return objections;
  }

  private confirm(facts: Facts, regions: Regions, { check, verdict, proof }: Claim): void {
    if (proof.kind === "transfer") {
      demand(check.kind === "transfer", "a guard has the proof of a transfer");
      confirmTransfer(facts, regions, check, proof);
      return;
    }
    demand(check.kind === "guard", "a transfer has the proof of a guard");
    demand(!facts.view.returnsTwice, "the function's values may be stale after setjmp");
    const isTested = proof.kind === "hoisted" || (proof.kind === "paths" && proof.tests.length > 0);
    demand(isTested === (verdict === "covered"), "the verdict does not suit the proof");
    if (proof.kind === "untainted") {
      demand(this.assumptions.taint, "there is no proof");
      return;
    }
    const place = facts.places.before(check.instruction);
    const access = { place, address: facts.congruence.addressOf(check), width: check.width };
    switch (proof.kind) {
      case "allocation":
        regions.demandAllocated(access, proof);
        return;
      case "hoisted":
        regions.demandHoisted(access, proof);
        return;
      case "paths":
        demandTested(facts, this.around.barriers, check, proof);
        return;
      default:
        demand(false, "the proof is of an unknown kind");
    }
  }
}

/** The rewriter tests whichever side has no proof, so the verdict changes nothing. */
function confirmTransfer(facts: Facts, regions: Regions, check: Transfer, proof: Proof & { kind: "transfer" }): void {
  const { instruction, size: width } = check;
  demand(width, "the transfer has no constant size");
  [proof.target, proof.source].forEach((side, at) => {
    if (!side) return;
    demand(!facts.view.returnsTwice, "the function's values may be stale after setjmp");
    const address = facts.words.read(instruction.operands[at + 1], "signed");
    regions.demandAllocated({ place: facts.places.before(instruction), address, width }, side);
  });
}
