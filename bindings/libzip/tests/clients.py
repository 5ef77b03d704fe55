"""Debian's own programs, unchanged, on our library."""

import shutil

import inputs
from differential import assert_same, headers
from harness import HERE, Command, Setup

OLD = "in/pkzip-1.01-implode.zip"
NOTICE = (inputs.REFERENCE / "originals/NOTICE.TXT").read_bytes().decode("latin-1")

# Commands, each with its exit status.
SESSION: list[tuple[Command, int]] = [
    (
        [
            "ziptool",
            "-n",
            "a.zip",
            "add",
            "one",
            "1111",
            "add_dir",
            "d",
            "add_file",
            "two",
            "in/text",
            "0",
            "0",
        ],
        0,
    ),
    (
        [
            "ziptool",
            "a.zip",
            "rename",
            "0",
            "first",
            "set_file_comment",
            "0",
            "note",
            "cat",
            "2",
        ],
        0,
    ),
    (
        [
            "ziptool",
            "a.zip",
            "set_extra",
            "0",
            "51966",
            "0",
            "cl",
            "x",
            "get_extra",
            "0",
            "0",
            "l",
        ],
        0,
    ),
    (
        [
            "ziptool",
            "a.zip",
            "add_from_zip",
            "three",
            "in/base.zip",
            "0",
            "0",
            "0",
            "delete",
            "1",
        ],
        0,
    ),
    (["ziptool", "a.zip", "rename", "0", "two"], 1),
    (
        [
            "ziptool",
            "in/base.zip",
            "stat",
            "0",
            "get_archive_comment",
            "name_locate",
            "EMPTY",
            "C",
        ],
        0,
    ),
    (["zipmerge", "merged.zip", "a.zip", "in/base.zip", "in/infozip-3.0-bzip2.zip"], 0),
    (["zipcmp", "-t", "-p", "merged.zip", "merged.zip"], 0),
    (["zipcmp", "-v", "a.zip", "merged.zip"], 1),
    (["php", HERE / "client.php"], 0),
]


def test_clients_agree(setup: Setup) -> None:
    results = []
    for side, run in (("theirs", setup.on_debian), ("ours", setup.on_ours)):
        folder = setup.scratch / side
        inputs.write(folder / "in")
        said = [run(command, folder, status) for command, status in SESSION]
        # libzip 1.7.3 loses the time of an empty entry that it copies.
        results.append(
            "\n".join(
                said
                + [
                    headers(path, dates_of_empty=False)
                    for path in sorted(folder.glob("*.zip"))
                ]
            )
        )
    assert_same("the clients", *results)


def test_clients_read_pkzip_1(setup: Setup) -> None:
    folder = setup.scratch
    inputs.write(folder / "in")
    index = setup.on_ours(
        ["ziptool", OLD, "name_locate", "NOTICE.TXT", "0"], folder
    ).split()[-1]
    printing: list[Command] = [
        ["ziptool", OLD, "cat", index],
        ["php", HERE / "client.php", OLD],
    ]
    for command in printing:
        assert "not supported" in setup.on_debian(command, folder, 1)
        assert setup.on_ours(command, folder) == NOTICE

    testing = ["zipcmp", "-t", OLD, "in/pkzip-1.01-shrink.zip"]
    assert "not supported" in setup.on_debian(testing, folder)
    assert setup.on_ours(testing, folder) == ""

    setup.on_ours(["zipmerge", "merged.zip", OLD], folder)
    assert setup.on_ours(["unzip", "-p", "merged.zip", "NOTICE.TXT"], folder) == NOTICE

    # Once ours has converted it, Debian's library reads it.
    shutil.copy(folder / OLD, folder / "converted.zip")
    setup.on_ours(
        ["ziptool", "converted.zip", "set_file_compression", index, "deflate", "0"],
        folder,
    )
    assert setup.on_debian(["ziptool", "converted.zip", "cat", index], folder) == NOTICE
