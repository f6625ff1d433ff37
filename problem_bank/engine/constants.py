"""Physical constants, in SI."""

GRAVITY = 9.80665
STEFAN_BOLTZMANN = 5.670374419e-8
