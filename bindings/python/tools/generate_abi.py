#!/usr/bin/env python3
"""Write the package's ctypes declarations and enumerations from include/zipwright.h."""

from __future__ import annotations

import re
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1] / "zipwright"
HEADER = PACKAGE.parents[2] / "include/zipwright.h"
NOTICE = "Generated from zipwright.h by bindings/python/tools/generate_abi.py."
SCALARS = {
    "void": "None",
    "bool": "c.c_bool",
    "int": "c.c_int",
    "size_t": "c.c_size_t",
    **{f"{u}int{n}_t": f"c.c_{u}int{n}" for u in ("", "u") for n in (16, 32, 64)},
}
# class: (the prefix of its constants, its description)
ENUMS = {
    "Status": ("ZW_ERR_", "Why a call failed."),
    "Method": ("ZW_METHOD_", "A compression method, by its number in the format."),
    "Cipher": ("ZW_CIPHER_", "How an entry is encrypted."),
    "Kind": ("ZW_KIND_", "What an entry stands for."),
    "Survey": ("ZW_SURVEY_", "How closely to look for oddities."),
    "OddityKind": ("ZW_WARNING_", "A kind of oddity that reading tolerates."),
    "Profile": ("ZW_PROFILE_", "An old reader that an archive must suit."),
    "KeyPadding": ("ZW_KEY_PADDING_", "How a key was padded for RSA."),
    "Skip": ("ZW_SKIP_", "Why an entry was left out."),
    "Overwrite": ("ZW_OVERWRITE_", "What to do with a path that is taken."),
    "Links": ("ZW_LINKS_", "Which symbolic links to create."),
    "Modes": ("ZW_MODES_", "How much of a Unix mode to restore."),
    "Zip64": ("ZW_ZIP64_", "When to use the Zip64 extensions."),
    "ExtraPlace": ("ZW_EDIT_", "Which of an entry's extra areas to change."),
    "AddMode": ("ZW_ADD_MODE_", "What adding does about names that exist."),
    "VerdictKind": ("ZW_VERDICT_", "What recovery found out about an entry."),
}


class _Types:
    """Spells C types for ctypes, and learns the header's own as they come."""

    def __init__(self) -> None:
        self.known = dict(SCALARS)

    def of(self, declaration: str, *, member: bool = False) -> tuple[str, str]:
        """Give the name and the type of a declaration such as `const char *name`."""
        if found := re.fullmatch(r"(.*?)\(\*(\w+)\)\((.*)\)", declaration):
            return found[2], f"c.CFUNCTYPE({self.signature(found[1], found[3], True)})"
        *_, base, name = re.findall(r"\w+", declaration)
        stars = declaration.count("*")
        if stars == 0:
            return name, self.known[base]
        if base == "char" and "const" in declaration:
            pointer = "c.c_char_p"
        elif base == "uint8_t" and member:
            pointer = "c.POINTER(c.c_char)"
        elif base in self.known and base != "void":
            pointer = f"c.POINTER({self.known[base]})"
        else:
            pointer = "c.c_void_p"
        return name, pointer if stars == 1 else f"c.POINTER({pointer})"

    def signature(self, result: str, parameters: str, callback: bool = False) -> str:
        """Give the result's type and then those of the parameters."""
        parts = [part.strip() for part in _split(parameters) if part != "void"]
        types = [self.of(part)[1] for part in (f"{result} result", *parts)]
        # A callback gets addresses, so that no object is left pointing into C's memory.
        if callback:
            types = ["c.c_void_p" if "POINTER" in each else each for each in types]
        return ", ".join(types)


def _split(parameters: str) -> list[str]:
    return re.split(r",(?![^()]*\))", parameters)


def _constants(code: str) -> dict[str, int]:
    pairs = re.findall(r"^#define (ZW_\w+) (\w+)", code, re.MULTILINE)
    return {
        name: 2**64 - 1 if value == "UINT64_MAX" else int(value.rstrip("ul"), 0)
        for name, value in pairs
    }


def _declarations(code: str) -> str:
    lines = [f'"""The C API as ctypes sees it.\n\n{NOTICE}\n"""\n', "# fmt: off"]
    lines += ["import ctypes as c", "from typing import Any\n"]
    lines += ["from ._struct import Struct\n"]
    prefixes = tuple(prefix for prefix, _ in ENUMS.values())
    constants = _constants(code).items()
    lines += [f"{k} = {v}" for k, v in constants if not k.startswith(prefixes)]
    code = re.sub(r"#ifdef __cplusplus.*?#endif", "", code, flags=re.DOTALL)
    code = " ".join(re.sub(r"^#.*", "", code, flags=re.MULTILINE).split())
    types, functions = _Types(), []
    for statement in re.findall(r"\s*((?:[^;{]|\{[^}]*\})+);", code):
        if found := re.fullmatch(r"typedef struct (\w+) \{(.*); \} \w+", statement):
            members = (types.of(m.strip(), member=True) for m in found[2].split(";"))
            lines += [f"\nclass {found[1]}(Struct):", "    _fields_ = ("]
            lines += [f'        ("{name}", {kind}),' for name, kind in members]
            lines += ["    )"]
            types.known[found[1]] = found[1]
        elif statement.startswith("typedef struct"):
            continue
        elif statement.startswith("typedef"):
            name, kind = types.of(statement.removeprefix("typedef "))
            types.known[name] = kind
        elif found := re.fullmatch(r"(.*?)(zw_\w+)\((.*)\)", statement):
            signature = types.signature(found[1], found[3])
            functions.append(f'    "{found[2]}": [{signature}],')
        else:
            raise ValueError(f"cannot translate: {statement}")
    lines += [
        "\n# The type of each function's result, and then those of its arguments."
    ]
    lines += ["FUNCTIONS: dict[str, list[Any]] = {", *functions, "}\n"]
    return "\n".join(lines)


def _enumerations(code: str) -> str:
    lines = [f'"""The C API\'s enumerations.\n\n{NOTICE}\n"""\n']
    lines += ["from ._choice import Choice"]
    constants = _constants(code).items()
    for name, (prefix, description) in ENUMS.items():
        lines += [f"\n\nclass {name}(Choice):", f'    """{description}"""\n']
        lines += [
            f"    {constant.removeprefix(prefix)} = {value}"
            for constant, value in constants
            if constant.startswith(prefix)
        ]
    return "\n".join(lines) + "\n"


def modules(header: str) -> dict[Path, str]:
    """Give the text of each generated module."""
    code = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    return {
        PACKAGE / "_abi.py": _declarations(code),
        PACKAGE / "_enums.py": _enumerations(code),
    }


if __name__ == "__main__":
    for path, text in modules(HEADER.read_text(encoding="utf-8")).items():
        path.write_text(text, encoding="utf-8")
