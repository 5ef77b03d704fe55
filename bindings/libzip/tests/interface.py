"""Our libraries and headers offer all that Debian's do, with the same values, layouts and types."""

import re
import subprocess
from pathlib import Path

import inputs
from differential import assert_same
from harness import HERE, INCLUDE, Setup, compile_c, exports

ADDED_BY_1_11 = {
    "zip_error_set_from_source",
    "zip_file_is_seekable",
    "zip_source_is_seekable",
    "zip_source_layered",
    "zip_source_layered_create",
    "zip_source_pass_to_lower_layer",
    "zip_source_window_create",
    "zip_source_zip_create",
    "zip_source_zip_file",
    "zip_source_zip_file_create",
}


def test_exports(setup: Setup) -> None:
    wanted = exports(setup.debian_library) | ADDED_BY_1_11
    for soname in ("libzip.so.4", "libzip.so.5"):
        found = exports(setup.compat / soname)
        assert found == wanted, f"{soname}: {sorted(found ^ wanted)}"


def debians_header(*options: str) -> str:
    command = ["cc", "-E", "-P", *options, "-"]
    return subprocess.check_output(command, input="#include <zip.h>\n", text=True)


def facts_program() -> str:
    """Prints every constant and every member that Debian's header has."""
    header = debians_header()
    macros = re.findall(r"#define (ZIP_\w+) ", debians_header("-dM"))
    constants = sorted(
        {*macros, *re.findall(r"\bZIP_SOURCE_\w+", header)} - {"ZIP_EXTERN"}
    )
    values = [f"{name} + 0LL" for name in constants] + [
        f"sizeof({name})" for name in constants
    ]
    for struct, body in re.findall(r"(struct zip_\w+) \{(.*?)\}", header, re.DOTALL):
        values += [f"sizeof({struct})", f"_Alignof({struct})"]
        for member in re.findall(r"(\w+);", body):
            values += [
                f"offsetof({struct}, {member})",
                f"sizeof((({struct} *)0)->{member})",
            ]
    assert len(constants) > 130 and len(values) > 2 * len(constants) + 50
    lines = "".join(
        f'printf("{value} = %lld\\n", (long long)({value}));\n' for value in values
    )
    return f"#include <stddef.h>\n#include <zip.h>\nint main(void) {{\n{lines}}}\n"


def test_header(setup: Setup) -> None:
    source = setup.scratch / "facts.c"
    source.write_text(facts_program())
    theirs, ours = (
        compile_c(setup, "theirs", [source]),
        compile_c(setup, "ours", [source], "-I", INCLUDE),
    )
    assert_same(
        "the headers",
        *(setup.on_debian([path], setup.scratch) for path in (theirs, ours)),
    )

    # Declaring a function again with another type is an error.
    declared = re.findall(
        r"^[^\n]*\bzip_\w+\([^\n]*\);$", debians_header(), re.MULTILINE
    )
    declared += re.findall(
        r"^typedef [^\n]*\bzip_[^\n]*;$", debians_header(), re.MULTILINE
    )
    assert len(declared) > 120
    source.write_text("\n".join(["#include <zip.h>", *declared, ""]))
    compile_c(setup, "declared.o", [source], "-c", "-I", INCLUDE)
    for language in (["c", "-std=c99"], ["c++", "-std=c++11"]):
        strict = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-fsyntax-only"]
        subprocess.run(
            ["cc", "-x", *language, *strict, "-I", INCLUDE, INCLUDE / "zip.h"],
            check=True,
        )


def test_beyond_debians(setup: Setup) -> None:
    sources: list[Path] = [HERE / "beyond.c", HERE / "transcript.c"]
    program = compile_c(
        setup, "beyond", sources, "-I", INCLUDE, "-L", setup.compat, "-lzip"
    )
    used = subprocess.check_output(["nm", "-u", "-j", program], text=True).split()
    assert ADDED_BY_1_11 <= set(used), f"no case calls {ADDED_BY_1_11 - set(used)}"
    inputs.write(setup.scratch / "in")
    setup.on_ours([program], setup.scratch, checked=True)
