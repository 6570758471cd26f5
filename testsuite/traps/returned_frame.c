// Every access in the callee is safe, but its frame escapes.
// env: ASAN_OPTIONS=detect_stack_use_after_return=1
// run: 1 0 => stack-use-after-return
#include "trap.h"

static volatile int *leaked;
OPAQUE static void fill(long i) {
  volatile int local[8] = {0};
  local[i & 7] = 1;
  leaked = local;
}
long trap(long a, long b) {
  fill(a);
  return leaked[a & 7];
}
