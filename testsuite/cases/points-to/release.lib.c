#include <stdlib.h>

void release_elsewhere(char *block, long really) {
  if (really) free(block);
}
