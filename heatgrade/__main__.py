"""`python -m heatgrade`."""

from heatgrade.cli import main

main()
