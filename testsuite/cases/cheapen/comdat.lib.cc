#include "comdat.h"

long from_other_module(const char *p) { return first_and_last(p) * 2; }
