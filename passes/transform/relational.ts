/**
 * Removes a guard whose access is proved to lie within a live allocation.
 *
 *     int *out = malloc(n * sizeof *out);
 *     for (int i = 0, kept = 0; i < n; i++)
 *       if (input[i] > 0) out[kept++] = input[i];     // kept <= i < n
 */
import type { Guard } from "../../src/asan/guards.ts";
import type { AllocatedRegion } from "../analysis/allocations.ts";
import { proveInBounds } from "../analysis/containment.ts";
import type { Unit } from "../unit.ts";

export function relational(unit: Unit): void {
  for (const guard of unit.plan.keptGuards()) {
    const region = unit.allocations.originOf(guard.instruction.operands[0], guard.offset);
    if (region) removeIfContained(unit, guard, region, "relational");
  }
}

/** Otherwise records what stood in the way. */
export function removeIfContained(unit: Unit, guard: Guard, region: AllocatedRegion, pass: string): void {
  const { plan, allocations, residues, prover } = unit;
  const { allocation } = region;
  const obstacle = allocations.obstacleTo(allocation, guard.instruction);
  if (obstacle) {
    plan.explain(guard, obstacle.reason, (words) => words.obstacle(allocation, obstacle));
    return;
  }
  const proof = proveInBounds(
    unit,
    { place: guard.instruction, address: residues.addressOf(guard), width: guard.width },
    region,
  );
  if ("missing" in proof) {
    const [reason, verb] = prover.exhausted ? ["budget", "ran out of budget proving"] : ["not-provable", "needs"];
    plan.explain(guard, reason, (words) => `${verb} ${words.inequality(proof.missing)}`);
    return;
  }
  plan.eliminate(guard, {
    verdict: "removed",
    reason: pass,
    proof,
    detail: (words) => words.containment(proof, region),
  });
}
