// The bound is far past the buffer, but a correct run leaves the loop first.
// run: 0x7fffffffffffffff 1 => clean
// run: 1000 1 => clean
// run: 1000 0 => heap-buffer-overflow
#include "trap.h"

OPAQUE long find(const char *p, long limit) {
  for (long i = 0; i < limit; i++)
    if (p[i] == 1) return i;
  return -1;
}
long trap(long a, long b) {
  char *p = calloc(200, 1);
  p[150] = b;
  return find(p, a);
}
