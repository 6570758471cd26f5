// Until its own module's initializers run, ASan poisons a global that has a dynamic one.
// verdicts: -O1
// link: early.lib.cc
// env: ASAN_OPTIONS=check_initialization_order=1:strict_init_order=1
// run: => initialization-order-fiasco
#include <stdlib.h>

int constant[4] = {1, 2, 3, 4};
int dynamic[4] = {rand(), rand(), rand(), rand()};

int look_up(long i) {
  int first = constant[i & 3]; // removed: region|relational
  return first + dynamic[i & 3];
}

int main() { return 0; }
