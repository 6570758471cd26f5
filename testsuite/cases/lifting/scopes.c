// A stack variable is addressable for its own size, and only while its scope is open on every path.
// verdicts: -O0 -O1
// flags: -fsanitize-address-use-after-scope -mllvm -asan-use-stack-safety=0
// options: --disable=loops,neighbours,redundant
// env: ASAN_OPTIONS=detect_stack_use_after_return=1
// run: side_by_side 0..31 0 => clean
// run: side_by_side 0,12,13,15 1 => stack-buffer-overflow
// run: after_scope 0,7,15 0 => stack-use-after-scope
// run: after_large_scope 0,2000,4095 0 => stack-use-after-scope
// run: before_scope_reopens 0,7,15 0 => stack-use-after-scope
// run: after_return 0,7,15 0 => stack-use-after-return
#include "forms.h"

FORM(side_by_side, i, faulty) {
  char small[13] = {0}, exact[16] = {0}, large[4096] = {0}; // removed|covered|kept
  KEEP(small); KEEP(exact); KEEP(large);
  if (faulty) return small[i & 15] + 1;
  return exact[i & 15] + large[i & 4095]; // removed: region|relational
}

FORM(after_scope, i, b) {
  volatile char *p;
  {
    char inner[16];
    p = inner;
    p[i & 15] = 1; // removed: region|relational
    KEEP(p);
  }
  return p[i & 15];
}

// The runtime poisons a variable this large.
FORM(after_large_scope, i, b) {
  volatile char *p;
  {
    char inner[4096];
    p = inner;
    p[i & 4095] = 1; // removed: region|relational
    KEEP(p);
  }
  return p[i & 4095];
}

FORM(before_scope_reopens, i, b) {
  volatile char *p = 0;
  for (long round = 0; round < b + 2; round++) {
    if (round > 0) p[i & 15] = 2;
    char inner[16];
    p = inner;
    p[i & 15] = 1; // removed: region|relational
    KEEP(p);
  }
  return 0;
}

OPAQUE static char *dangling(long i) {
  char local[16], *volatile p = local; // removed|kept
  local[i & 15] = 1; // removed: region|relational
  return p;
}

FORM(after_return, i, b) { return dangling(i)[i & 15]; }
