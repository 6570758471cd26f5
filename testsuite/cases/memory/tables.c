// An entry of a table is in the table's range, if the load is within the table and nothing can change it.
// verdicts: -O0 -O1
// options: --disable=redundant,neighbours,intrinsics
// run: 0 3 => clean
// run: 1 3 => global-buffer-overflow
// run: 2 3 => global-buffer-overflow
// run: 3 3 => global-buffer-overflow
// run: 4 3 => global-buffer-overflow
// run: 5 3 => global-buffer-overflow
// run: 6 3 => global-buffer-overflow
// run: 7 3 => global-buffer-overflow
// run: 8 3 => global-buffer-overflow
#include "trap.h"

int before[10] = {1}, bins[10] = {1};

static const unsigned char order[4] = {0, '\t', 2, 6};
static short never_written[4] = {9, 0, 3, 1};
static const struct { const char *name; int bin, weight; } rows[4] = {{"a", 1, 0}, {"b", 9, 0}, {"c", 0, 0}, {"d", 2, 10}};
static const unsigned char too_large[4] = {0, 1, 2, 10};
static const signed char negative[4] = {0, 1, 2, -1};
static const unsigned short halves[4] = {0, 0, 0, 1};
static short written[4] = {9, 0, 3, 1};
static short handed_on[4] = {9, 0, 3, 1};
static const unsigned char small[2][2] = {{0, 1}, {2, 3}};
static const struct { unsigned char low[3], high; } fields = {{1, 2, 3}, 10};

OPAQUE void overwrite(short *entry) { *entry = 10; }

OPAQUE long safe(unsigned i) {
  long sum = bins[order[i & 3]]; // removed: region|relational
  sum += bins[never_written[i & 3]]; // removed: region|relational
  sum += bins[small[i >> 1 & 1][i & 1]]; // removed: region|relational
  return sum + bins[rows[i & 3].bin]; // removed: region|relational
}

OPAQUE long one_too_large(unsigned i) {
  int at = too_large[i & 3]; // removed
  return bins[at];
}

OPAQUE long below_zero(unsigned i) {
  int at = negative[i & 3]; // removed
  KEEP(before);
  return bins[at];
}

OPAQUE long the_other_field(unsigned i) {
  int at = rows[i & 3].weight; // removed
  return bins[at];
}

OPAQUE long straddling(unsigned i) {
  typedef unsigned short __attribute__((aligned(1), may_alias)) loose;
  int at = *(const loose *)((const char *)halves + (i & 3) + 2); // removed
  return bins[at > 10 ? at - 246 : at];
}

OPAQUE long after_a_store(unsigned i) {
  if (i == 3) written[3] = 10;
  int at = written[i & 3]; // removed
  return bins[at];
}

OPAQUE long after_an_escape(unsigned i) {
  overwrite(handed_on + 3);
  int at = handed_on[i & 3]; // removed
  return bins[at];
}

OPAQUE long into_the_next_field(unsigned i) {
  int at = ((const unsigned char *)&fields)[i & 3]; // removed
  return bins[at];
}

// The first load jumps from one table into another, and ASan misses that.
OPAQUE long from_another_table(long distance) {
  int at = order[distance];
  return bins[at];
}

long trap(long mode, long i) {
  switch (mode) {
    case 0: return safe(i);
    case 1: return one_too_large(i);
    case 2: return below_zero(i);
    case 3: return the_other_field(i);
    case 4: return straddling(i);
    case 5: return after_a_store(i);
    case 6: return after_an_escape(i);
    case 7: return into_the_next_field(i);
    default: return from_another_table((intptr_t)too_large - (intptr_t)order + i);
  }
}
