// The pointer is replaced through an alias between two uses.
// run: 0 0 => clean
// run: 1 0 => heap-buffer-overflow
#include "trap.h"

int *cursor;
OPAQUE void write_twice(int **alias, int *next) {
  *cursor = 1;
  *alias = next;
  *cursor = 2;
}
long trap(long a, long b) {
  cursor = malloc(sizeof(int));
  write_twice(&cursor, cursor + a);
  return 0;
}
