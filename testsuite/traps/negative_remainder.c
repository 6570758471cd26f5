// A signed remainder can be negative.
// run: 13 0 => clean
// run: -13 0 => heap-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  int *p = calloc(10, sizeof *p);
  p[a % 10] = 1;
  KEEP(p);
  return 0;
}
