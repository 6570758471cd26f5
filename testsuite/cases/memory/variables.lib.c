extern unsigned exported;

void set_exported(unsigned to) { exported = to; }
