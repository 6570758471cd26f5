// An address needs no second guard if every path has tested it as widely, with no barrier since.
// verdicts: -O0 -O1
// options: --disable=loops,neighbours
// run: both_arms 0,4 0..1 => heap-buffer-overflow
// run: one_arm 0,4 0..1 => heap-buffer-overflow
// run: wide_then_narrow 0..8 0 => heap-buffer-overflow
// run: narrow_then_wide 1..8 0 => heap-buffer-overflow
// run: misaligned_then_next 8..10 0 => heap-buffer-overflow
// run: through_phi 0,4 0..1 => heap-buffer-overflow
// run: through_half_a_phi 0,4 0..1 => heap-buffer-overflow
// run: trailing_cursor 4,8,20,36,40 10 => heap-buffer-overflow
// run: moving_cursor 4,8,20,36,40 10 => heap-buffer-overflow
// run: narrow_index_wraps 1024,1025 255 => heap-buffer-overflow
#include "forms.h"

int sink;

// Harmless, but the optimizer must take it that any memory has changed.
UNCHECKED static void touch(void) { sink++; }

FORM(both_arms, size, which) {
  int *p = block(size), seen = 0;
  if (which) *p = 1;
  else seen = *p;
  touch();
  return seen + *p; // removed: redundant
}

FORM(one_arm, size, which) {
  int *p = block(size);
  if (which) *p = 1;
  touch();
  return *p;
}

FORM(wide_then_narrow, size, b) {
  void *p = block(size);
  *(long *)p = 1;
  touch();
  return *(short *)p; // removed: redundant
}

FORM(narrow_then_wide, size, b) {
  void *p = block(size);
  *(char *)p = 1;
  touch();
  *(short *)p = 1;
  touch();
  *(int *)p = 1;
  touch();
  return *(long *)p;
}

// The first guard reads one shadow byte, and so says nothing of the access's later bytes.
FORM(misaligned_then_next, size, b) {
  char *p = (char *)block(size) + 7;
  long first = *(long *)p;
  touch();
  sink = first;
  return p[2];
}

FORM(through_phi, size, which) {
  int *p = block(size), *q = block(4), *chosen;
  if (which) *p = 1, chosen = p;
  else sink = *q, chosen = q;
  touch();
  return *chosen; // removed: redundant
}

FORM(through_half_a_phi, size, which) {
  int *p = block(size), *q = block(4), *chosen;
  if (which) *q = 1, chosen = p;
  else sink = *q, chosen = q;
  touch();
  return *chosen;
}

FORM(trailing_cursor, size, n) {
  int *p = block(size);
  *p = 1;
  for (long i = 1; i < n; i++, p++) {
    touch();
    int previous = p[0]; // removed: redundant
    p[1] = previous + 1;
  }
  return sink;
}

FORM(moving_cursor, size, n) {
  int *p = block(size);
  *p = 1;
  for (long i = 0; i < n; i++, p++) {
    touch();
    sink += *p;
  }
  return sink;
}

FORM(narrow_index_wraps, size, i) {
  char *p = (char *)block(size) + 768;
  p[(unsigned char)(i + 1)] = 1;
  touch();
  return p[(unsigned char)i + 1];
}
