// count * 4 wraps in 32 bits, so the block is smaller than count elements.
// run: 9 8 => clean
// run: 0x40000002 5 => heap-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  unsigned count = a, i = b;
  int *p = malloc(count * 4u);
  if (i < count) p[i] = 1;
  KEEP(p);
  return 0;
}
