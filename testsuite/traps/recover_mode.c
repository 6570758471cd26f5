// A guard that can fail and carry on proves nothing for the next one.
// flags: -fsanitize-recover=address
// env: ASAN_OPTIONS=halt_on_error=0
// run: 3 1 => clean
// run: 4 1 => heap-buffer-overflow
#include "trap.h"

OPAQUE long read_twice(volatile int *p, long again) {
  long sum = *p;
  if (again) sum += *p;
  return sum & 0;
}
long trap(long a, long b) { return read_twice((int *)calloc(4, sizeof(int)) + a, b); }
