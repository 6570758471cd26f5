// A != loop steps over its bound.
// run: 10 0 => clean
// run: 11 0 => heap-buffer-overflow
#include "trap.h"

long trap(long n, long b) {
  if (n < 2 || n > 100) return 0;
  volatile char *p = malloc(n);
  for (unsigned long i = 0; i != n; i += 2) p[i] = 1;
  return n;
}
