// An arena poisons part of a global between two accesses.
// run: 0 20 => clean
// run: 1 20 => use-after-poison
#include "trap.h"

static volatile char arena[64];
long trap(long a, long b) {
  arena[b & 63] = 1;
  if (a) ASAN_POISON_MEMORY_REGION(arena + 16, 16);
  return arena[b & 63];
}
