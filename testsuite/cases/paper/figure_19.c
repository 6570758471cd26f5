// After figure 19 of GreenArrays: the calls agree on no size, only that each bound is within its array.
// verdicts: -O0
// options: --preset=greenarrays
// run: 5 7 => clean
// run: 0 0 => clean
#include "trap.h"

OPAQUE static void keep(int *s, unsigned is, unsigned Ns, int *d, unsigned id, unsigned Nd) {
  int x = 0;
  if (is < Ns) x = s[is]; // removed
  if (id < Nd) d[id] = x; // removed
}

long trap(long Nx, long Ny) {
  unsigned N = Nx + 1, N0 = Ny + 1, N1 = 4;
  int *p = malloc(N * sizeof(int)), *p0 = malloc(N0 * sizeof(int)), *p1 = malloc(N1 * sizeof(int));
  if (!p || !p0 || !p1) return 1;
  keep(p0, 0, N0, p, 0, N);
  keep(p1, 1, N1, p, 1, N);
  return 0;
}
