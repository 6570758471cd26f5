// Indices that are bounded by arithmetic or by each other, each beside a twin that is bounded by one too many.
// verdicts: -O0 -O2
// options: --disable=region,loops,neighbours,redundant
// run: masked 0..40,-1 0 => clean
// run: masked 0,15..17 1 => global-buffer-overflow
// run: unsigned_remainder 0..40,-1 0 => clean
// run: unsigned_remainder 15..17 1..2 => global-buffer-overflow
// run: clamped -3..20 0 => clean
// run: clamped -1,0,15,16 1..2 => reported
// run: shifted 0..255 0 => clean
// run: shifted 127,128,135 1 => global-buffer-overflow
// run: narrowed 3,0x100000003,-0xfffffffd 0 => clean
// run: narrowed 3,0x100000003 1 => SEGV
// run: sum_wraps 0..15 0 => clean
// run: sum_wraps 17,18 -3 => global-buffer-overflow
// run: ordered_pair 0..16 0..16 => clean
// run: unordered_pair 15,16 16 => global-buffer-overflow
#include "forms.h"

int before[16] = {1}, table[16] = {1, 2, 3}, after[16] = {1};

FORM(masked, i, faulty) {
  if (faulty) return table[(i & 15) + 1] + 1;
  return table[i & 15]; // removed: relational
}

FORM(unsigned_remainder, i, faulty) {
  if (faulty == 1) return table[(unsigned long)i % 17] + 1;
  if (faulty == 2) return table[-i % 16] + 2;
  return table[(unsigned long)i % 15 + 1]; // removed: relational
}

FORM(clamped, i, faulty) {
  if (faulty == 1) return table[i < 0 ? 0 : i > 16 ? 16 : i] + 1;
  if (faulty == 2) return table[i < -1 ? -1 : i > 15 ? 15 : i] + 2;
  return table[i < 0 ? 0 : i > 15 ? 15 : i]; // removed: relational
}

FORM(shifted, i, faulty) {
  if (faulty) return table[(unsigned char)i >> 3] + 1;
  return table[(unsigned char)i >> 4]; // removed: relational
}

FORM(narrowed, i, faulty) {
  if ((unsigned)i >= 16) return 0;
  if (faulty) return table[i] + 1;
  return table[(unsigned)i]; // removed: relational
}

FORM(sum_wraps, i, length) {
  if ((unsigned long)i + length >= 16) return 0;
  return table[i];
}

FORM(ordered_pair, i, j) {
  if (i < 0 || i >= j || j > 16) return 0;
  return table[j - i - 1]; // removed: relational
}

FORM(unordered_pair, i, j) {
  if (i < 0 || i > j || j > 16) return 0;
  return table[i];
}
