// A jump enters the loop after its test.
// run: 3 1 => clean
// run: 16 0 => clean
// run: 16 1 => global-buffer-overflow
#include "trap.h"

volatile int table[16];
long trap(long a, long b) {
  unsigned long i = a;
  long sum = 0;
  if (b) goto body;
  for (; i < 16; i++) {
  body:
    sum += table[i];
  }
  return sum;
}
