// Every direct call is safe; an indirect one is not.
// run: 3 0 => clean
// run: 8 0 => heap-buffer-overflow
#include "trap.h"

OPAQUE static long get(volatile int *p, long i) { return p[i]; }
long (*volatile indirect)(volatile int *, long) = get;
long trap(long a, long b) {
  int *p = calloc(8, sizeof *p);
  return get(p, b & 7) + indirect(p, a);
}
