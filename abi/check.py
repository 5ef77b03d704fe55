#!/usr/bin/env python3
"""Holds the C interface to abi/record.txt, so that nothing released is removed or changed.

    abi/check.py          fail if a recorded line no longer holds, or if one is not yet recorded
    abi/check.py --add    record what is new; no line is ever taken out

Each line is one fact of the header on a 64-bit system: a constant's value, a type, a function's
signature, or a member's type and offset. A struct that starts with its own size may grow, so only
the others have their sizes recorded. No struct may end in padding.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HEADER = Path(__file__).resolve().parent.parent / "include/zipwright.h"
RECORD = Path(__file__).with_name("record.txt")
STRUCT = re.compile(r"typedef struct (zw_\w+) \{(.*?)\} \1;")


def preprocess(*flags: str) -> str:
    return subprocess.check_output(["cc", "-E", "-P", *flags, str(HEADER)], text=True)


def without_parameter_names(declaration: str) -> str:
    unnamed = re.sub(
        r"(?<=[\w*]) ?(?<=[ *])(?!void\b)\w+(?=,|\)[^(]|\)$)", "", declaration
    )
    return unnamed.replace("struct ", "").strip()


def print_statements(declarations: str) -> Iterator[str]:
    """C statements that print the facts which only a compiler knows."""
    for name in re.findall(r"^#define (ZW_\w+) ", preprocess("-dM"), re.MULTILINE):
        yield f'printf("constant {name} = %lld\\n", (long long){name});'
    for struct, body in STRUCT.findall(declarations):
        members = [member.strip() for member in body.split(";")[:-1]]
        if members[0] != "size_t struct_size":
            yield f'printf("size {struct} = %zu\\n", sizeof({struct}));'
        for member in members:
            name = re.findall(r"\(\*(\w+)\)", member) or re.findall(r"\w+$", member)
            # A later release may give a reserved member a meaning.
            if name[0] != "reserved":
                text = f"member {struct} at %03zu: {without_parameter_names(member)}"
                yield f'printf("{text}\\n", offsetof({struct}, {name[0]}));'
        # An old program leaves junk in such padding, where a new member would then lie.
        end = f"offsetof({struct}, {name[0]}) + sizeof((({struct} *)0)->{name[0]})"
        yield f'_Static_assert({end} == sizeof({struct}), "{struct} ends in padding");'


def facts() -> set[str]:
    declarations = " ".join(preprocess().split())
    body = "\n".join(print_statements(declarations))
    source = f'#include <stdio.h>\n#include "{HEADER}"\nint main(void) {{\n{body}\n}}\n'
    with tempfile.TemporaryDirectory() as scratch:
        program = f"{scratch}/facts"
        compiler = ["cc", "-Wall", "-Wextra", "-Werror", "-xc", "-", "-o", program]
        subprocess.run(compiler, input=source, text=True, check=True)
        found = set(subprocess.check_output([program], text=True).splitlines())
    for declaration in STRUCT.sub("", declarations).split(";"):
        if "zw_" in declaration:
            line = without_parameter_names(declaration)
            found.add(line if line.startswith("typedef") else f"function {line}")
    return found


def main() -> int:
    found, recorded = facts(), set(RECORD.read_text().splitlines())
    if sys.argv[1:] == ["--add"]:
        recorded |= found
        RECORD.write_text("".join(f"{line}\n" for line in sorted(recorded)))
    for line in sorted(recorded - found):
        print(f"removed or changed: {line}")
    for line in sorted(found - recorded):
        print(f"new, so run abi/check.py --add: {line}")
    return int(found != recorded)


if __name__ == "__main__":
    sys.exit(main())
