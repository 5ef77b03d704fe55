"""One program for the standard zipfile and for ours: MODULE VERB ARCHIVE [ARGUMENT]."""

import importlib
import sys


def main(module: str, verb: str, path: str, argument: str = "") -> None:
    """Extract all, read all by name, or read one. `cat` and `one` print what they read."""
    with importlib.import_module(module).ZipFile(path) as archive:
        if verb == "extract":
            archive.extractall(argument)
        elif verb == "one":
            sys.stdout.buffer.write(archive.read(argument))
        else:
            archive.setpassword(argument.encode())
            for name in archive.namelist():
                data = archive.read(name)
                if verb == "cat":
                    sys.stdout.buffer.write(data)


if __name__ == "__main__":
    main(*sys.argv[1:])
