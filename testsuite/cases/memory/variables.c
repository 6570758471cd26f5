// A file-local variable stays in a range if it starts there, every store keeps it there, and its address is not taken.
// verdicts: -O0 -O1
// options: --disable=redundant,loops,windows,neighbours,intrinsics
// run: 0 100 => clean
// run: 1 9 => global-buffer-overflow
// run: 2 1 => global-buffer-overflow
// run: 3 1 => global-buffer-overflow
// run: 4 1 => global-buffer-overflow
// run: 5 1 => global-buffer-overflow
// run: 6 1 => global-buffer-overflow
// run: 7 1 => global-buffer-overflow
// link: variables.lib.c
#include "trap.h"

long before[8] = {1}, queue[8] = {1};

static unsigned head, late, reset, escaping, partly, misplaced = 8;
static int depth, unchecked;
unsigned exported;
void set_exported(unsigned to);

OPAQUE void push(long value) {
  queue[head] = value; // removed: region|relational
  head = head + 1 == 6 ? 0 : head + 1;
}

OPAQUE void descend(void) { if (depth < 7) depth++; }
OPAQUE void ascend(void) { if (depth > 0) depth--; }
OPAQUE long top(void) { return queue[depth]; } // removed: region|relational

OPAQUE void wraps_late(void) {
  queue[late] = 1;
  late = late == 8 ? 0 : late + 1;
}

OPAQUE void set_elsewhere(unsigned to) { reset = to; }
OPAQUE void overwrite(unsigned *variable, unsigned value) { *variable = value; }
OPAQUE void set_one_byte(char value) { *(volatile char *)&partly = value; }

#define STEP(cursor) OPAQUE void step_##cursor(void) { queue[cursor] = 1; cursor = (cursor + 1) % 8; }
STEP(reset)
STEP(escaping)
STEP(partly)
STEP(misplaced)
STEP(exported)

OPAQUE void step_unchecked(long down) {
  if (down) unchecked--;
  else if (unchecked < 7) unchecked++;
  KEEP(before);
  queue[unchecked] = 1;
}

long trap(long mode, long count) {
  long sum = 0;
  for (long i = 0; i < count; i++) {
    switch (mode) {
      case 0: push(i), i % 20 < 10 ? descend() : ascend(), sum += top(); break;
      case 1: wraps_late(); break;
      case 2: set_elsewhere(count + 7), step_reset(); break;
      case 3: overwrite(&escaping, count + 7), step_escaping(); break;
      case 4: set_one_byte(count + 7), step_partly(); break;
      case 5: step_misplaced(); break;
      case 6: set_exported(count + 7), step_exported(); break;
      default: step_unchecked(count);
    }
  }
  return sum;
}
