// Nests, conditional accesses and bounded indices. The hole is at the first, a middle and the last element, or past it.
// verdicts: -O1
// options: --disable=neighbours
// run: matrix 0..30 -1 => clean
// run: matrix 30 0,1800,3592,3596,3600 => use-after-poison
// run: transposed 30 0,1800,3596,3600 => use-after-poison
// run: triangle 30 0,8,1920,3592,3596,3600 => reported
// run: histogram 1000 0,512,1016,1020,1024 => use-after-poison
// run: masked_table 15,63 0,32,56,60,64,248,252,256 => use-after-poison
// run: conditional 200 0,8,400,792,796 => reported
// run: freed_between_rows 30 -1,0,15,28,29 => heap-use-after-free
// run: first_fault_wins 0,400,792 0,400,792 => use-after-poison
#include "forms.h"

FORM(matrix, n, hole) {
  int *p = holed(4000, hole);
  long sum = 0;
  for (int row = 0; row < n; row++)
    for (int column = 0; column < n; column++) sum += p[row * n + column]; // covered: loops
  return sum;
}

FORM(transposed, n, hole) {
  int *p = holed(4000, hole);
  long sum = 0;
  for (long row = 0; row < n; row++)
    for (long column = 0; column < n; column++) sum += p[column * n + row]; // covered: loops
  return sum;
}

FORM(triangle, n, hole) {
  int *p = holed(4000, hole);
  long sum = 0;
  for (long row = 0; row < n; row++)
    for (long column = 0; column <= row; column++) sum += p[row * n + column]; // covered: loops
  return sum;
}

UNCHECKED static unsigned char *every_byte(long n) {
  unsigned char *bytes = malloc(n);
  for (long i = 0; i < n; i++) bytes[i] = i * 7;
  return bytes;
}

FORM(histogram, n, hole) {
  int *counts = holed(1100, hole);
  unsigned char *bytes = every_byte(n);
  for (long i = 0; i < n; i++) counts[bytes[i]]++; // covered: loops
  return checksum(counts, 1100);
}

FORM(masked_table, mask, hole) {
  int *table = holed(400, hole);
  unsigned long hash = 0, sum = 0, n = checksum(table, 0) + 1000;
  for (long i = 0; i < n; i++, hash = hash * 5 + 1) sum += table[hash & mask]; // covered: loops
  return sum;
}

FORM(conditional, n, hole) {
  int *p = holed(800, hole);
  unsigned char *wanted = every_byte(n);
  for (long i = 0; i < n; i++)
    if (wanted[i] & 6) // covered: loops
      p[i] = i; // covered: loops
  return checksum(p, 800);
}

FORM(freed_between_rows, n, when) {
  int *p = block(4000);
  long sum = 0;
  for (long row = 0; row < n; row++) {
    for (long column = 0; column < n; column++) sum += p[row * n + column]; // covered: loops
    if (row == when) free(p);
  }
  return sum;
}

FORM(first_fault_wins, one, other) {
  int *p = holed(800, one), *q = holed(808, other);
  long n = checksum(p, 0) + 200;
  for (long i = 0; i < n; i++) q[i] += p[i]; // covered: loops
  return 0;
}
