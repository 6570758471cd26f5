// The old pointer is used after realloc moved the block.
// run: 0 0 => clean
// run: 1 0 => heap-use-after-free
#include "trap.h"

long trap(long a, long b) {
  volatile char *p = malloc(16);
  for (int i = 0; i < 16; i++) {
    p[i] = i;
    if (a && i == 9) KEEP(realloc((void *)p, 4096));
  }
  return 0;
}
