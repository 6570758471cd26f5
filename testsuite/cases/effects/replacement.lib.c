#include <stdlib.h>

void replaceable(int *p) { free(p); }
