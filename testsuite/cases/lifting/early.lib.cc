int look_up(long i);

int early = look_up(2);
