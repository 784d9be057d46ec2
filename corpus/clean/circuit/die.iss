* A stand-in for a driver, and a bond wire.
.subckt driver out top bottom up down gain=2
E1 out bottom up down gain
R1 top bottom 1meg
.ends
.subckt wire a b ohm=0.1
R1 a b ohm
.ends
