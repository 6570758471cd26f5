// i <= limit is always true at the largest value, so i wraps.
// flags: -fwrapv
// run: 0x7ffffffe 0 => clean
// run: 0x7fffffff 0 => heap-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  volatile char *p = calloc(8, 1);
  int limit = a;
  for (int i = 0x7ffffff8; i <= limit; i++) p[i < 0 ? -1 : i - 0x7ffffff8] = 1;
  return 0;
}
