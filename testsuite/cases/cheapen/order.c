// A guard that is no longer a branch must still come before a later crash, and after an earlier one.
// verdicts: -O2
// options: --disable=neighbours
// run: then_division 3,4 0 => heap-buffer-overflow
// run: after_division 3,4 0 => FPE
// run: then_table 3 0x100000000000 => heap-buffer-overflow
// run: then_row 3 0x10000000000 => heap-buffer-overflow
// run: then_either_table 3 0x100000000000 => heap-buffer-overflow
// run: then_table_cursor 3 0x100000000000 => heap-buffer-overflow
// run: after_null 3 0 => SEGV
#include "forms.h"

static const int table[4] = {1, 2, 3, 5}, other[4] = {8, 13, 21, 34}, rows[2][4] = {{1, 2, 3, 5}, {8, 13, 21, 34}};

FORM(then_division, size, divisor) {
  int *p = block(size);
  *p = 1;
  return size / divisor;
}

FORM(after_division, size, divisor) {
  int *p = block(size);
  long quotient = size / divisor;
  *p = 1;
  return quotient;
}

FORM(then_table, size, i) {
  int *p = block(size);
  *p = 1;
  return table[i];
}

FORM(then_row, size, i) {
  int *p = block(size);
  *p = 1;
  return rows[i][size & 3];
}

FORM(then_either_table, size, i) {
  int *p = block(size);
  *p = 1;
  return (size & 1 ? table : other)[i];
}

FORM(then_table_cursor, size, i) {
  int *p = block(size);
  const int *cursor = table + i;
  *p = 1;
  return cursor[size];
}

FORM(after_null, size, address) {
  int *p = block(size);
  int seen = *(int *)address;
  *p = 1;
  return seen;
}
