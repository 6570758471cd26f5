// length - 1 with length zero.
// run: 4 0 => clean
// run: 0 0 => heap-buffer-overflow
#include "trap.h"

long trap(long a, long b) {
  size_t length = a & 15;
  volatile long *p = calloc(length, sizeof *p);
  return p[length - 1];
}
