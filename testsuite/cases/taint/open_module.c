// Another module may call an exported function with anything, and may write an exported variable.
// verdicts: -O0 -O2
// options: --taint
// run: 3 3 => clean
// run: 8 3 => global-buffer-overflow
#include "trap.h"

static volatile char table[8];
static volatile long own = 2;
volatile long exported = 2;

__attribute__((no_sanitize("address"))) OPAQUE static long get_own(void) { return own; }
__attribute__((no_sanitize("address"))) OPAQUE static long get_exported(void) { return exported; }

long trap(long a, long b) {
  table[get_own()] = 1; // removed: taint
  table[get_exported()] = 1;
  return table[a];
}
