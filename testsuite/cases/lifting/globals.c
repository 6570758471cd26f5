// A global's size is the unpadded one, and is known only if the linker cannot choose another definition.
// verdicts: -O1
// link: smaller.lib.c
// run: own 0..7 0 => clean
// run: own 0,4,5,7 1 => global-buffer-overflow
// run: literal 0..3 0 => clean
// run: literal 3,4,7 1 => global-buffer-overflow
// run: replaced 0,1,2,7 0 => global-buffer-overflow
// run: declared 0,1,2,7 0 => global-buffer-overflow
// run: aliased 0,4,5,7 0 => global-buffer-overflow
// run: with_tail 0,2,3,7 0 => global-buffer-overflow
// run: per_thread 0..7 0 => clean
#include "forms.h"

char five[5] = "abcd", eight[8] = "abcdefg";
__attribute__((weak)) int replaceable[8] = {1};
extern int elsewhere[8];
extern char other_name[8] __attribute__((alias("five")));
struct { int count, items[]; } tailed = {3, {1, 2, 3}};
__thread int local[8];

FORM(own, i, faulty) {
  if (faulty) return five[i & 7] + 1;
  return eight[i & 7]; // removed: region|relational
}

FORM(literal, i, faulty) {
  if (faulty) return "xyz"[i & 7] + 1;
  return "abc"[i & 3]; // removed: region|relational
}

FORM(replaced, i, b) { return replaceable[i & 7]; }

FORM(declared, i, b) { return elsewhere[i & 7]; }

FORM(aliased, i, b) { return other_name[i & 7]; }

FORM(with_tail, i, b) { return tailed.items[i & 7]; }

FORM(per_thread, i, b) { return local[i & 7] += i; }
