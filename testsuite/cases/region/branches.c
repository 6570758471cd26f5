// A branch narrows a value, what it was computed from, and what was computed from it.
// verdicts: -O0
// options: --disable=relational,redundant,neighbours
// run: 0 9 => clean
// run: 1 10 => global-buffer-overflow
// run: 2 10 => global-buffer-overflow
// run: 3 10 => global-buffer-overflow
// run: 4 10 => global-buffer-overflow
#include "trap.h"

int table[10];

OPAQUE void safe(int i) {
  int twice = 2 * i;
  if (i >= 0 && i < 10) table[i] = 1; // removed: region
  if ((unsigned)i < 5) table[twice + 1] = 2; // removed: region
  if ((unsigned)(i + 3) < 7) table[i + 6] = 3; // removed: region
  switch (i) {
  case 2:
  case 9:
    table[i] = 4; // removed: region
  }
}
OPAQUE void inclusive(int i) { if (i >= 0 && i <= 10) table[i] = 1; }
OPAQUE void either(int i) { if (i >= 0 || i < 10) table[i] = 1; }
OPAQUE void offset(int i) { if ((unsigned)(i - 3) < 8) table[i] = 1; }
OPAQUE void cases(int i) { switch (i) { case 2: case 10: table[i] = 1; } }

long trap(long which, long i) {
  if (which == 0) safe(i);
  if (which == 1) inclusive(i);
  if (which == 2) either(i);
  if (which == 3) offset(i);
  if (which == 4) cases(i);
  return 0;
}
