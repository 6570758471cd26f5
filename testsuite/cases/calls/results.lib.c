#include <stdlib.h>

char *replaceable(size_t size) { return malloc(size - 1); }
