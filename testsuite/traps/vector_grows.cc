// push_back moves the storage under a loop.
// run: 0 0 => clean
// run: 1 0 => heap-use-after-free
#include "trap.h"

#include <vector>

long trap(long a, long b) {
  std::vector<int> values(64, 1);
  long sum = 0;
  for (volatile int &value : values) {
    sum += value;
    if (a && sum == 40) values.push_back(0);
  }
  return sum;
}
