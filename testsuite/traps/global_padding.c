// The index fits the global's padded type, but not the object.
// run: 99 0 => clean
// run: 101 0 => global-buffer-overflow
// run: 127 0 => global-buffer-overflow
#include "trap.h"

char table[100];
long trap(long a, long b) { return table[a & 127]; }
