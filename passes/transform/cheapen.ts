/**
 * Has the guards that stay emitted in a cheaper form than ASan's (see rewrite/guards.ts). Guards at offsets that differ
 * by a multiple of 8 share one shift, and the slow path computes the address for itself:
 *
 *     lea rdi, [rbx+16]; mov rax, rdi; shr rax, 3; cmp byte [rax+base], 0      becomes
 *     cmp byte [rax+base+2], 0
 */
import type { Unit } from "../unit.ts";

export function cheapen({ plan }: Unit): void {
  plan.cheapen = plan.keptGuards().some(({ form }) => form === "inline") || plan.tests().length > 0;
  plan.cheapen &&= plan.changes.allow();
}
