// Bounds that are equal as doubles and differ by one as integers.
// run: 0x20000000000007 0 => clean
// run: 0x20000000000008 0 => clean
// run: 0x20000000000009 0 => heap-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  volatile char *p = calloc(8, 1);
  if (a < 0x20000000000001L || a > 0x20000000000009L) return 0;
  return p[a - 0x20000000000001L];
}
