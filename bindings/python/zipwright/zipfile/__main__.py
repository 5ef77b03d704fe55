"""`python -m zipwright.zipfile`."""

from . import main

main()
