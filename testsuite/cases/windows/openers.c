// A cursor that each round begins with is looked at unchecked. A wild one must still fault in its turn, and no sooner.
// verdicts: -O1
// options: --disable=neighbours
// run: second_is_wild 0x100000000000 0 => use-after-poison
// run: second_is_wild 0x100000000000 -1 => SEGV
// run: behind_a_kept_guard 0x100000000000 0 => use-after-poison
// run: behind_a_division 0x100000000000 0 => FPE
// run: behind_an_exit 0x100000000000 1 => clean
// run: null 0 0 => SEGV
#include "forms.h"

FORM(second_is_wild, address, hole) {
  char *p = holed(256, hole), *q = (char *)address;
  for (long i = 0;; i++) {
    char one = p[i];            // covered: windows
    if (one != q[i]) return i; // covered: windows
  }
}

FORM(behind_a_kept_guard, address, hole) {
  char *p = holed(256, hole), *q = (char *)address;
  for (long i = 0;; i++) {
    char one = p[i * i];
    if (one != q[i]) return i; // covered: windows
  }
}

FORM(behind_a_division, address, divisor) {
  char *q = (char *)address;
  for (long i = 0;; i++) {
    long quotient = (address + i) / divisor;
    if (quotient == q[i]) return i; // covered: windows
  }
}

FORM(behind_an_exit, address, first) {
  char *p = block(256), *q = (char *)address;
  for (long i = 0;; i++) {
    if (p[i] == first) return i; // covered: windows, kept
    if (q[i] == 9) return -i;    // covered: windows
  }
}

FORM(null, address, b) {
  char *p = (char *)address;
  long i = 0;
  while (p[i] != 9) i++; // covered: windows
  return i;
}
