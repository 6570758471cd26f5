#pragma once
#include <stddef.h>

/* The byte that occurs most often. */
int commonest(const unsigned char *bytes, size_t length);
