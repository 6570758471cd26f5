// A variable-length array or an alloca holds what was asked for, until the stack pointer is restored.
// verdicts: -O0 -O1
// options: --disable=loops,neighbours,redundant
// run: array 1..40 0 => clean
// run: array 1,8,9 1..2 => dynamic-stack-buffer-overflow
// run: allocated 1..40 0 => clean
// run: allocated 1,31,32 1 => dynamic-stack-buffer-overflow
// run: from_last_round 40 1 => dynamic-stack-buffer-overflow
#include "forms.h"
#include <alloca.h>

FORM(array, n, faulty) {
  if (n < 1 || n > 1000) return 0;
  int items[n];
  for (long i = 0; i < n; i++) items[i] = i * i; // removed: region|relational
  if (faulty == 1) items[n] = 1;
  KEEP(items);
  if (faulty == 2) ((volatile int *)items)[-1] = 2;
  return checksum(items, n * 4);
}

FORM(allocated, n, faulty) {
  if (n < 1 || n > 1000) return 0;
  char *bytes = alloca(n);
  for (long i = 0; i < n; i++) bytes[i] = i * i; // removed: region|relational
  if (faulty) bytes[n] = 1;
  return checksum(bytes, n);
}

// The next round's array, which is shorter, has its redzone where the last one's first element was.
FORM(from_last_round, n, rounds) {
  if (n < 2 || n > 1000) return 0;
  volatile char *last = 0;
  for (long round = 0; round <= rounds; round++) {
    char bytes[round ? 1 : n];
    KEEP(bytes);
    if (last) last[0] = 1;
    last = bytes;
  }
  return 0;
}
