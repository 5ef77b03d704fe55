"""zipwright.zipfile beside the standard module. cpython_suite.py runs CPython's own tests."""

import copy
import io
import os
import pickle
import random
import zipfile as standard

from support import (
    CASES,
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

from zipwright import zipfile

FIELDS = [
    "filename",
    "date_time",
    "compress_type",
    "comment",
    "extra",
    "create_system",
    "create_version",
    "flag_bits",
    "internal_attr",
    "external_attr",
    "header_offset",
    "CRC",
    "file_size",
]


def described(archive, fields=FIELDS):
    return [
        {name: getattr(info, name) for name in fields} for info in archive.infolist()
    ]


class Reading(Case):
    def test_reference_archives_list_as_in_the_standard_module_and_extract(self):
        for case in CASES:
            path, folder = REFERENCE / case["archive"], self.folder / case["archive"]
            with self.subTest(case["archive"]), zipfile.ZipFile(path) as archive:
                archive.extractall(folder, pwd=b"secret")
                self.assertEqual(
                    tree(folder), {name: original(name) for *_, name in case["files"]}
                )
                if "split" not in path.name and "aes" not in path.name:
                    with standard.ZipFile(path) as model:
                        self.assertEqual(described(archive), described(model))

    def test_a_closed_archive_still_lists_and_holds_no_file(self):
        before = len(os.listdir("/dev/fd"))
        with zipfile.ZipFile(IMPLODED) as archive:
            pass
        self.assertEqual(len(os.listdir("/dev/fd")), before)
        self.assertEqual(archive.getinfo("TINY.TXT").file_size, 10)
        self.assertIn("TINY.TXT", archive.namelist())
        self.assertRaises(ValueError, archive.read, "TINY.TXT")

    def test_the_standard_exceptions_catch_its_errors(self):
        self.assertRaises(
            standard.BadZipFile, zipfile.ZipFile, io.BytesIO(b"not an archive" * 9)
        )
        self.assertRaises(RuntimeError, zipfile.ZipFile(LOCKED).extractall, self.folder)
        self.assertRaises(RuntimeError, zipfile.ZipFile(LOCKED).testzip)
        self.assertRaises(KeyError, zipfile.ZipFile(LOCKED).read, "absent")
        self.assertRaises(FileNotFoundError, zipfile.ZipFile, self.path)

    def test_extraction_follows_the_standard_rules(self):
        link, script = standard.ZipInfo("link"), standard.ZipInfo("script")
        link.external_attr, script.external_attr = 0o120777 << 16, 0o100755 << 16
        data = standard_zip(
            {link: b"target", script: b"#!", "../up": b"1", "/a/../b": b"2", "d/": b""}
        )
        for module in (standard, zipfile):
            module.ZipFile(io.BytesIO(data)).extractall(self.folder / module.__name__)
        ours, model = (
            {path.relative_to(top): path.lstat().st_mode for path in top.rglob("*")}
            for top in (self.folder / "zipwright.zipfile", self.folder / "zipfile")
        )
        self.assertEqual(ours, model)
        self.assertEqual(
            tree(self.folder / "zipwright.zipfile"), tree(self.folder / "zipfile")
        )

    def test_renamed_and_foreign_infos(self):
        data = standard_zip({"a": b"1", "b": b"2"})
        archive = zipfile.ZipFile(io.BytesIO(data))
        for info in (
            copy.copy(archive.getinfo("b")),
            standard.ZipFile(io.BytesIO(data)).getinfo("b"),
        ):
            self.assertEqual(archive.read(info), b"2")
        self.assertRaises(KeyError, archive.read, standard.ZipInfo("absent"))
        archive.getinfo("a").filename = "renamed"
        archive.extractall(self.folder)
        self.assertEqual(tree(self.folder), {"renamed": b"1", "b": b"2"})

    def test_a_subclass_hooks_extraction(self):
        class Executable(zipfile.ZipFile):
            def _extract_member(self, *arguments):
                os.chmod(super()._extract_member(*arguments), 0o700)

        Executable(io.BytesIO(standard_zip({"a": b""}))).extractall(self.folder)
        self.assertEqual((self.folder / "a").stat().st_mode & 0o777, 0o700)

    def test_names_are_cp437_unless_asked(self):
        name = "Годовой отчёт компании.txt"
        stored = name.encode("cp866")
        data = standard_zip({"x" * len(stored): b"1"}).replace(
            b"x" * len(stored), stored
        )
        for encoding, expected in (
            (None, stored.decode("cp437")),
            ("cp866", name),
            ("auto", name),
        ):
            archive = zipfile.ZipFile(io.BytesIO(data), metadata_encoding=encoding)
            archive.extractall(self.folder / str(encoding))
            self.assertEqual(
                (archive.namelist(), archive.read(expected)), ([expected], b"1")
            )
            self.assertEqual(tree(self.folder / str(encoding)), {expected: b"1"})

    def test_pickling_leaves_the_password(self):
        pickled = pickle.dumps(zipfile.ZipFile(LOCKED, pwd=b"secret"))
        self.assertNotIn(b"secret", pickled)
        self.assertEqual(
            pickle.loads(pickled).read("TINY.TXT", b"secret"), original("TINY.TXT")
        )

    def test_paths(self):
        top = zipfile.Path(
            io.BytesIO(standard_zip({"a.txt": "1", "d/b.txt": "2", "d/e/c.bin": "3"}))
        )
        self.assertEqual([path.at for path in top.rglob("*.txt")], ["a.txt", "d/b.txt"])
        self.assertEqual([path.name for path in (top / "d").glob("*/")], ["e"])
        self.assertEqual((top / "d/e/c.bin").read_text("ascii"), "3")
        self.assertEqual((top / "d/e").parent, top / "d")


class Writing(Case):
    def test_random_programs_give_what_the_standard_module_gives(self):
        for seed in range(10):
            results = []
            for module in (standard, zipfile):
                rng, file, seen = (
                    random.Random(seed),
                    io.BytesIO(b"stub" * (seed % 2)),
                    [],
                )
                for turn in range(3):
                    with module.ZipFile(
                        file, "a", rng.choice([0, 8, 12, 14])
                    ) as archive:
                        for number in range(rng.randrange(4)):
                            info = module.ZipInfo(
                                f"{turn}/é{number}", (2001, 2, 3, 4, 5, 6)
                            )
                            info.comment, info.extra = rng.choice(
                                [(b"", b""), (b"c", b"\xcd\xab\1\0x")]
                            )
                            data = noise(rng.randrange(999), seed) * rng.randrange(1, 9)
                            archive.writestr(info, data, archive.compression)
                            seen.append(archive.read(rng.choice(archive.namelist())))
                fields = [
                    name
                    for name in FIELDS
                    if name not in ("header_offset", "create_version")
                ]
                results.append(
                    (
                        seen,
                        standard_read(file.getvalue()),
                        described(standard.ZipFile(file), fields),
                    )
                )
            self.assertEqual(*results)

    def test_old_methods_and_encryption_reach_other_tools(self):
        data = original("NOTICE.TXT")
        for method in (
            zipfile.ZIP_SHRUNK,
            zipfile.ZIP_IMPLODED,
            zipfile.ZIP_DEFLATED64,
        ):
            with zipfile.ZipFile(
                self.path, "w", method, encryption="zipcrypto"
            ) as archive:
                self.assertRaises(RuntimeError, archive.writestr, "a", data)
                archive.setpassword(b"pw")
                archive.writestr("a", data)
                self.assertEqual(
                    (archive.read("a"), archive.getinfo("a").compress_type),
                    (data, method),
                )
            self.assertEqual(self.peer("unzip", "-p", "-P", "pw", self.path), data)
        with (
            zipfile.ZipFile(self.path, "w") as archive,
            archive.open("a", "w", b"pw") as file,
        ):
            file.write(data)
        self.assertEqual(
            self.peer("bsdtar", "-xOf", self.path, "--passphrase", "pw"), data
        )
        self.assertRaises(RuntimeError, zipfile.ZipFile(self.path).read, "a")

    def test_an_aes_entry_is_copied_as_plain(self):
        with (
            zipfile.ZipFile(REFERENCE / "7zip-aes256.zip") as old,
            zipfile.ZipFile(self.path, "w") as new,
        ):
            info = old.getinfo("NOTICE.TXT")
            new.writestr(info, old.read(info, b"secret"))
            self.assertEqual(old.read(info, b"secret"), new.read(info))
        self.assertEqual(
            standard_read(self.path), {"NOTICE.TXT": original("NOTICE.TXT")}
        )
        self.assertEqual(
            zipfile.ZipFile(self.path).read("NOTICE.TXT"), original("NOTICE.TXT")
        )

    def test_a_large_entry_to_a_pipe_and_read_back_before_closing(self):
        data = noise(999) * 9999
        with zipfile.ZipFile(
            stream := Stream(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive:
            archive.writestr("a", data)
        self.assertTrue(standard_read(stream.file.getvalue()) == {"a": data})
        with zipfile.ZipFile(self.path, "w") as archive:
            archive.writestr("a", data)
            file = archive.open("a")
        for offset in (9_000_000, 5):
            file.seek(offset)
            self.assertEqual(file.read(99), data[offset : offset + 99])

    def test_the_directory_follows_late_changes(self):
        self.path.write_bytes(standard_zip({"a": b"1", "b": b"2"}))
        with zipfile.ZipFile(self.path, "a") as archive:
            archive.writestr("c", b"3")
            archive.filelist.remove(archive.getinfo("a"))
            for info in archive.infolist():
                info.external_attr, info.comment = 0o100755 << 16, b"late"
        with standard.ZipFile(self.path) as result:
            found = [
                (info.filename, info.external_attr >> 16, info.comment)
                for info in result.infolist()
            ]
        self.assertEqual(found, [("b", 0o100755, b"late"), ("c", 0o100755, b"late")])

    def test_a_dropped_archive_is_finished(self):
        zipfile.ZipFile(self.path, "w").writestr("a", b"1")
        self.assertEqual(standard_read(self.path), {"a": b"1"})

    def test_appending_loses_nothing_to_ctrl_c_or_a_full_disk(self):
        program = """
            import os, resource, signal, sys, threading
            from zipwright import zipfile

            try:
                with zipfile.ZipFile(sys.argv[1], "a", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr("b", b"2")
                    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
                    archive.writestr("half", bytes(2_000_000_000))
            except KeyboardInterrupt:
                print("interrupted")
            resource.setrlimit(resource.RLIMIT_FSIZE, [os.path.getsize(sys.argv[1]) + 999] * 2)
            try:
                with zipfile.ZipFile(sys.argv[1], "a") as archive:
                    archive.writestr("too large", bytes(99_999))
            except OSError:
                print("full")
        """
        self.path.write_bytes(standard_zip({"a": b"1"}))
        self.assertEqual(self.python(program, self.path), "interrupted\nfull")
        self.assertEqual(standard_read(self.path), {"a": b"1", "b": b"2"})
