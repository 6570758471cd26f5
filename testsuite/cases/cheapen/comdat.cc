// Two modules define the same inline function. The linker keeps one, and must keep its guards' slow paths with it.
// flags: -ffunction-sections -Wl,--gc-sections
// link: comdat.lib.cc
// run: here 3,4,12,13,16 0 => heap-buffer-overflow
// run: there 3,4,12,13,16 0 => heap-buffer-overflow
#include "comdat.h"
#include "forms.h"

long from_other_module(const char *p);

FORM(here, size, b) { return first_and_last((char *)block(size)) + 1; }

FORM(there, size, b) { return from_other_module((char *)block(size)) + 1; }
