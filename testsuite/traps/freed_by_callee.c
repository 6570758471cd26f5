// A callee two levels down frees the buffer through a global.
// run: 0 3 => clean
// run: 1 3 => heap-use-after-free
#include "trap.h"

static int *shared;
OPAQUE static void release(long really) { if (really) free(shared); }
OPAQUE static void step(long really) { release(really); }
long trap(long a, long b) {
  volatile int *p = shared = calloc(8, sizeof *p);
  p[b & 7] = 1;
  step(a);
  return p[b & 7];
}
