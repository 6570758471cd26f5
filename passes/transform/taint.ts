/**
 * `--taint`: drops each guard that no input can influence (GreenArrays, 4.5). This loses reports: such an access may
 * well be wrong, only it is then wrong whatever the input.
 *
 *     for (int i = 0; i < count_of_defaults(); i++) table[i] = 0;
 */
import type { Unit } from "../unit.ts";

export function taint({ view, plan, program }: Unit): void {
  if (!program.options.taint || !program.slices) return;
  for (const guard of plan.keptGuards()) {
    if (program.slices.isTainted(view, guard.instruction)) continue;
    plan.eliminate(guard, {
      verdict: "removed",
      reason: "taint",
      proof: { kind: "untainted" },
      detail: () => "no input can influence it; it is not proved safe",
    });
  }
}
