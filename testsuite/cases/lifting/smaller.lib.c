int replaceable[2] = {1, 2}, elsewhere[2] = {3, 4};
