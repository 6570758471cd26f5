// The twin of figure 19: one call gives a bound that is one too large.
// verdicts: -O0
// levels: -O0
// options: --preset=greenarrays
// run: 5 7 => heap-buffer-overflow
#include "trap.h"

OPAQUE static void keep(int *s, unsigned is, unsigned Ns, int *d, unsigned id, unsigned Nd) {
  int x = 0;
  if (is < Ns) x = s[is];
  if (id < Nd) d[id] = x; // removed
}

long trap(long Nx, long Ny) {
  unsigned N = Nx + 1, N0 = Ny + 1, N1 = 4;
  int *p = malloc(N * sizeof(int)), *p0 = malloc(N0 * sizeof(int)), *p1 = malloc(N1 * sizeof(int));
  if (!p || !p0 || !p1) return 1;
  keep(p0, 0, N0, p, 0, N);
  keep(p1, 4, N1 + 1, p, 1, N);
  return 0;
}
