"""Writer, Editor and gzip, checked by the standard library and other tools."""

import array
import gzip as standard_gzip
import io
import os
import shutil
import zlib
from datetime import datetime, timezone

from support import (
    IMPLODED,
    LOCKED,
    REFERENCE,
    Case,
    Stream,
    noise,
    original,
    standard_read,
    standard_zip,
    tree,
)

import zipwright
from zipwright import Archive, Editor, Writer, gzip

FILES = {"text": b"abc" * 999, "noise": noise(1_500_000), "empty": b""}
WHEN = datetime(2001, 2, 3, 4, 5, 6, tzinfo=timezone.utc)


def fill(writer):
    with writer:
        for name, data in FILES.items():
            writer.add_bytes(name, data)
    return writer


class Writing(Case):
    def test_every_kind_of_target(self):
        self.assertEqual(standard_read(fill(Writer()).getvalue()), FILES)
        fill(Writer(self.path, threads=2))
        self.assertEqual(standard_read(self.path), FILES)
        for mode, target in (
            ("wb", lambda f: f),
            ("ab", lambda f: f),
            ("wb", lambda f: f.fileno()),
        ):
            self.path.unlink()
            with self.path.open(mode) as file:
                fill(Writer(target(file)))
            self.assertEqual(standard_read(self.path), FILES)
        fill(Writer(stream := Stream()))
        self.assertEqual(standard_read(stream.file.getvalue()), FILES)

    def test_volumes(self):
        fill(Writer(self.path, volume_size=1_000_000))
        self.assertEqual(Archive(self.path).read("noise"), FILES["noise"])
        first, last = io.BytesIO(), io.BytesIO()
        fill(Writer(first, volume_size=1_000_000, next_volume=lambda: last))
        self.assertEqual(
            Archive(last, volumes=lambda _: first).read("noise"), FILES["noise"]
        )

    def test_entries_keep_their_settings(self):
        with Writer(self.path, method="bzip2", level=9) as writer:
            writer.write_stub(b"#!stub\n")
            writer.set_comment("all")
            writer.add_bytes(
                "é", "text" * 99, mode=0o755, modified=WHEN, comment="one", owner=(7, 8)
            )
            self.assertEqual(writer.last_entry().crc32, zlib.crc32(b"text" * 99))
            writer.add_directory("d")
            writer.add_symlink("link", "é")
            with writer.open("numbers") as file:
                file.write(array.array("H", [0x6161]))
                file.write(memoryview(b"b-b-")[::2])
            with writer.open_raw("raw", "deflate") as file:
                file.write(zlib.compress(b"raw")[2:-4])
                file.close_raw(zlib.crc32(b"raw"), 3)
        expected = {
            "é": b"text" * 99,
            "d/": b"",
            "link": "é".encode(),
            "numbers": b"aabb",
            "raw": b"raw",
        }
        self.assertEqual(standard_read(self.path), expected)
        archive = Archive(self.path)
        entry = archive["é"]
        self.assertEqual(
            (entry.method, entry.unix_mode, entry.modified), (12, 0o100755, WHEN)
        )
        self.assertEqual((entry.comment, entry.with_local_header().uid), ("one", 7))
        self.assertEqual((archive.info.comment, archive.info.prefix_size), ("all", 7))
        self.assertEqual(archive["link"].link_target(), "é".encode())
        self.assertIn(
            "timestamp", [block.name for block in entry.extra_fields(local=True)]
        )

    def test_a_folder_with_progress_and_a_password(self):
        heard = []
        with Writer(self.path, password="pässword", progress=heard.append) as writer:
            writer.add_path(REFERENCE / "originals", "")
            self.assertEqual(writer.skipped_paths(), [])
        self.assertEqual(
            heard[-1].bytes_done, sum(map(len, tree(REFERENCE / "originals").values()))
        )
        self.assertEqual(Archive(self.path)["TINY.TXT"].cipher, zipwright.Cipher.AES256)
        self.peer(
            "bsdtar", "-xf", self.path, "-C", self.folder, "--passphrase", "pässword"
        )
        self.assertEqual(
            (self.folder / "TABLE.DAT").read_bytes(), original("TABLE.DAT")
        )

    def test_a_failure_leaves_the_path_as_it_was(self):
        self.path.write_bytes(b"old")
        with self.assertRaises(FileNotFoundError), Writer(self.path) as writer:
            writer.add_path(self.folder / "absent")
        writer = Writer(self.path)
        with self.assertRaises(ZeroDivisionError), writer.open("half") as file:
            file.write(b"x" * (1 // 0))
        self.assertRaisesRegex(ValueError, "abandoned", writer.close)
        self.assertEqual(tree(self.folder), {"a.zip": b"old"})

    def test_copying_and_continuing(self):
        file = io.BytesIO(standard_zip({"old": b"1"}))
        with Writer(file, append_to=Archive(file)) as writer:
            writer.copy(Archive(LOCKED)["TINY.TXT"], name="tiny")
        self.assertEqual(
            standard_read(file.getvalue(), b"secret"),
            {"old": b"1", "tiny": original("TINY.TXT")},
        )


class Editing(Case):
    def test_changes_are_committed_together(self):
        self.path.write_bytes(standard_zip({"a": b"1", "b": b"2", "d/c": b"3"}))
        with Editor(self.path) as editor:
            editor.delete("a")
            editor.rename("d", "e")
            editor.change(editor.archive["b"], comment="note", modified=WHEN)
            editor.set_extra("b", 0xABCD, b"own")
            editor.add_bytes("e/c", "new", "replace")
            self.assertEqual(
                editor.add_path(REFERENCE / "originals/TINY.TXT", "t").added, 1
            )
            with Archive(io.BytesIO(standard_zip({"other": b"4"}))) as other:
                editor.copy(other[0])
            self.assertRaises(KeyError, editor.delete, "a")
        expected = {"b": b"2", "e/c": b"new", "t": original("TINY.TXT"), "other": b"4"}
        self.assertEqual(standard_read(self.path), expected)
        entry = Archive(self.path)["b"]
        self.assertEqual(
            (entry.comment, entry.extra_fields().find(0xABCD).data), ("note", b"own")
        )

    def test_an_exception_abandons_them(self):
        shutil.copy(IMPLODED, self.path)
        with self.assertRaises(zipwright.UsageError), Editor(self.path) as editor:
            editor.delete("TINY.TXT")
            editor.add_bytes("TABLE.DAT", b"")
        self.assertEqual(self.path.read_bytes(), IMPLODED.read_bytes())

    def test_in_place(self):
        self.path.write_bytes(standard_zip({"a": b"1"}))
        inode = os.stat(self.path).st_ino
        with Editor(self.path, in_place=True) as editor:
            editor.add_bytes("b", b"2")
        Editor.roll_back(self.path)
        self.assertEqual(
            (standard_read(self.path), os.stat(self.path).st_ino),
            ({"a": b"1", "b": b"2"}, inode),
        )


class Gzip(Case):
    def test_both_ways_against_the_standard_module(self):
        for data in FILES.values():
            self.assertEqual(
                standard_gzip.decompress(gzip.compress(data, 1, threads=2)), data
            )
            packed = standard_gzip.compress(data, 1)
            self.assertEqual(gzip.decompress(packed * 2), data * 2)
            self.assertEqual(gzip.GzipReader(Stream(packed)).read(), data)
        self.assertRaises(EOFError, gzip.decompress, packed[:-1])

    def test_members_have_headers(self):
        with gzip.GzipWriter(
            self.path, header=gzip.Header("one", WHEN, extra=b"AB\0\0")
        ) as writer:
            writer.write(b"1")
            writer.next_member(gzip.Header(comment="two"))
            writer.write(b"2")
        self.assertEqual(standard_gzip.decompress(self.path.read_bytes()), b"12")
        found = [(*header[:4], file.read()) for header, file in gzip.members(self.path)]
        self.assertEqual(
            found,
            [(b"one", WHEN, None, b"AB\0\0", b"1"), (None, None, b"two", None, b"2")],
        )

    def test_an_unfinished_path_is_left_alone(self):
        with self.assertRaises(TypeError), gzip.GzipWriter(self.path) as writer:
            writer.write("text")
        gzip.GzipWriter(self.path).write(b"dropped")
        self.assertEqual(tree(self.folder), {})
