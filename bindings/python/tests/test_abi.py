"""The ctypes declarations agree with the header."""

import ctypes
import os
import runpy
import shlex

from support import ROOT, Case

from zipwright import _abi
from zipwright._library import lib
from zipwright._struct import Struct

GENERATOR = runpy.run_path(str(ROOT / "bindings/python/tools/generate_abi.py"))
HEADER = (ROOT / "include/zipwright.h").read_text(encoding="utf-8")


class Declarations(Case):
    def test_they_are_what_the_header_gives(self):
        for path, text in GENERATOR["modules"](HEADER).items():
            advice = (
                f"{path.name} has drifted: run bindings/python/tools/generate_abi.py"
            )
            self.assertTrue(path.read_text(encoding="utf-8") == text, advice)

    def test_a_change_to_the_header_shows(self):
        for old, new in (
            ("uint32_t max_path_depth;", "uint64_t max_path_depth;"),
            ("*reader, uint64_t offset);", "*reader, uint32_t offset);"),
            ("#define ZW_ERR_IO 3", "#define ZW_ERR_IO 4"),
        ):
            self.assertNotEqual(
                GENERATOR["modules"](HEADER.replace(old, new)),
                GENERATOR["modules"](HEADER),
            )

    def test_the_c_compiler_lays_out_the_structs_alike(self):
        facts = []
        for struct in Struct.__subclasses__():
            name = struct.__name__
            facts.append(f"sizeof({name}) == {ctypes.sizeof(struct)}")
            for member, _ in struct._fields_:
                field = getattr(struct, member)
                facts.append(f"offsetof({name}, {member}) == {field.offset}")
                facts.append(f"sizeof((({name} *)0)->{member}) == {field.size}")
        self.assertEqual(len(Struct.__subclasses__()), HEADER.count("\n} zw_"))
        source = self.folder / "layout.c"
        checks = "".join(f'_Static_assert({fact}, "");\n' for fact in facts)
        source.write_text(f"#include <zipwright.h>\n{checks}")
        compiler = shlex.split(os.environ.get("CC", "cc"))
        self.peer(*compiler, "-std=c11", "-fsyntax-only", f"-I{ROOT}/include", source)

    def test_the_library_has_every_function(self):
        for name, (_, *arguments) in _abi.FUNCTIONS.items():
            self.assertEqual(list(getattr(lib, name).argtypes), arguments)
