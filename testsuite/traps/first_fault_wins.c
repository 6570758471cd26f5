// Two buffers overflow in one loop; the report names the one that does so first.
// run: 500 500 => clean
// run: 300 200 => heap-buffer-overflow
// run: 200 300 => heap-buffer-overflow
#include "trap.h"

OPAQUE void copy(volatile int *to, volatile int *from, long n) {
  for (long i = 0; i < n; i++) to[i] = from[i];
}
long trap(long a, long b) {
  copy(calloc(a, sizeof(int)), calloc(b, sizeof(int)), 500);
  return 0;
}
