"""Archive, ForwardArchive, Recovery and Destination."""

import io
import mmap
import os
import pickle
import random
import subprocess
import zlib
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime, timezone

from support import (
    CASES,
    IMPLODED,
    LOCKED,
    REFERENCE,
    ROOT,
    Case,
    Stream,
    noise,
    original,
    standard_read,
    standard_zip,
    tree,
)

import zipwright
from zipwright import Archive, Status

CERTIFICATE = ROOT / "c-tests/certificate"


class Ranges:
    """The least that a remote file has."""

    def __init__(self, data):
        file, self.bytes_read = io.BytesIO(data), 0
        self.seek, self.tell, self._read = file.seek, file.tell, file.read

    def read(self, size):
        self.bytes_read += len(data := self._read(size))
        return data


def damaged():
    return standard_zip({"a": b"first", "b": b"second", "c": b"third"}, 0).replace(
        b"second", b"SECOND"
    )


class Reading(Case):
    def test_every_reference_archive(self):
        for case in CASES:
            with (
                self.subTest(case["archive"]),
                Archive(
                    REFERENCE / case["archive"], password=case.get("password")
                ) as archive,
            ):
                for size, crc, name in case["files"]:
                    data = archive.read(name)
                    self.assertEqual(
                        (len(data), zlib.crc32(data), archive[name].size),
                        (size, crc, size),
                    )

    def test_every_kind_of_source(self):
        data = IMPLODED.read_bytes()
        with (
            IMPLODED.open("rb") as file,
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
        ):
            sources = str(IMPLODED), file, file.fileno(), data, bytearray(data), mapped
            for source in (
                *sources,
                memoryview(b"x" + data)[1:],
                io.BytesIO(data),
                Ranges(data),
            ):
                with self.subTest(type(source)), zipwright.open(source) as archive:
                    self.assertEqual(archive["TABLE.DAT"].read(), original("TABLE.DAT"))

    def test_a_file_object_is_read_by_ranges(self):
        source = Ranges(standard_zip({"large": noise(2_000_000), "small": b"x"}, 0))
        self.assertEqual(Archive(source).read("small"), b"x")
        self.assertLess(source.bytes_read, 500_000)

    def test_volumes_come_from_a_callback(self):
        last, first = (REFERENCE / f"infozip-3.0-split.{end}" for end in ("zip", "z01"))
        archive = Archive(last.read_bytes(), volumes=[first].__getitem__)
        self.assertEqual(
            (archive.info.volume_count, archive.verify().failures), (2, [])
        )

    def test_it_is_a_sequence_of_entries(self):
        archive = Archive(IMPLODED)
        self.assertEqual([entry.name for entry in archive], archive.names())
        self.assertEqual(archive[-1], archive[len(archive) - 1])
        entry = archive.find("notice.txt", ignore_case=True)
        self.assertEqual(
            (entry.method, entry.crc32), (zipwright.Method.IMPLODE, 1757703732)
        )
        self.assertEqual(len(entry.read(raw=True)), entry.compressed_size)
        self.assertEqual(
            entry.with_local_header().data_offset, entry.header_offset + 40
        )
        self.assertNotIn("NOTICE.TXT\0", archive)
        self.assertRaises(KeyError, archive.read, "absent")
        self.assertRaises(IndexError, archive.read, len(archive))
        self.assertRaises(ValueError, Archive(IMPLODED).read, entry)

    def test_an_entry_seeks_as_a_file_does(self):
        data, rng = noise(50_000) + bytes(50_000), random.Random(1)
        for method in (0, 8):
            ours, model = (
                Archive(standard_zip({"a": data}, method)).open("a"),
                io.BytesIO(data),
            )
            for _ in range(100):
                move = rng.choice(
                    [
                        (rng.randrange(110_000), 0),
                        (rng.randrange(99), 1),
                        (-rng.randrange(99), 2),
                    ]
                )
                size = rng.randrange(40_000)
                self.assertEqual(
                    (ours.seek(*move), ours.read(size)),
                    (model.seek(*move), model.read(size)),
                )

    def test_an_entry_larger_than_one_step(self):
        data = bytes(20_000_000) + b"end"
        archive = Archive(standard_zip({"a": data}))
        self.assertTrue(archive.read("a") == data)
        with archive.open("a") as file:
            file.seek(-3, os.SEEK_END)
            self.assertEqual(file.read(), b"end")

    def test_a_large_encrypted_entry_from_another_tool(self):
        data = noise(3_000_000)
        (source := self.folder / "a").write_bytes(data)
        self.peer("zip", "-1jq", "-P", "secret", self.path, source)
        self.assertTrue(Archive(self.path, password="secret").read("a") == data)

    def test_a_stated_size_is_not_believed(self):
        data = standard_zip({"a": noise(9999) + bytes(90_000)})
        lying = data.replace((99_999).to_bytes(4, "little"), b"\0\0\0\xf0")
        self.assertRaisesRegex(
            zipwright.BadArchiveError, "short", Archive(lying).read, "a"
        )

    def test_errors_carry_the_message_and_survive_pickling(self):
        for kind, status, act in (
            (FileNotFoundError, Status.IO, lambda: Archive(self.path)),
            (
                zipwright.BadArchiveError,
                Status.NOT_ZIP,
                lambda: Archive(b"no archive" * 9),
            ),
            (
                zipwright.BadArchiveError,
                Status.BAD_CRC,
                lambda: Archive(damaged()).read("b"),
            ),
            (
                zipwright.LimitError,
                Status.LIMIT_EXCEEDED,
                lambda: Archive(IMPLODED, max_entries=2),
            ),
            (
                zipwright.PasswordError,
                Status.PASSWORD_NEEDED,
                lambda: Archive(LOCKED).read("TABLE.DAT"),
            ),
        ):
            with self.assertRaises(kind) as caught:
                act()
            copy = pickle.loads(pickle.dumps(caught.exception))
            self.assertIsInstance(copy, kind)
            self.assertEqual(
                (copy.status, str(copy)), (status, caught.exception.message)
            )
        self.assertEqual(copy.entry, "TABLE.DAT")

    def test_bad_arguments_are_refused(self):
        archive = Archive(IMPLODED)
        self.assertRaises(ValueError, Archive, f"{IMPLODED}\0x")
        self.assertRaises(ValueError, Archive, IMPLODED, max_entries=-1)
        self.assertRaises(TypeError, Archive, IMPLODED, pasword="x")
        self.assertRaises(TypeError, zipwright.open, io.StringIO())
        self.assertRaises(ValueError, archive.verify, threads=-1)
        self.assertRaises(TypeError, archive.verify, "TABLE.DAT")
        self.assertRaisesRegex(
            ValueError, "if_newer", archive.extract, self.folder, overwrite="x"
        )

    def test_passwords_in_each_way(self):
        asked = []

        def ask(name, attempt):
            asked.append((name, attempt))
            return ("wrong", "secret")[attempt]

        expected, later = original("TABLE.DAT"), Archive(LOCKED)
        for password in ("secret", b"secret", ask):
            self.assertEqual(
                Archive(LOCKED, password=password).read("TABLE.DAT"), expected
            )
        self.assertEqual(asked, [("TABLE.DAT", 0), ("TABLE.DAT", 1)])
        self.assertEqual(later.read("TABLE.DAT", password="secret"), expected)
        later.set_password(ask)
        self.assertEqual(later.read("TABLE.DAT"), expected)
        later.set_password(None)
        self.assertRaises(zipwright.PasswordError, later.read, "TABLE.DAT")

    def test_identities(self):
        path, key, offered = (
            CERTIFICATE / "recipient.zip",
            CERTIFICATE / "identity.p12",
            [],
        )
        self.assertRaises(zipwright.PasswordError, zipwright.Identity, key, "wrong")
        for source in (key, key.read_bytes()):
            with zipwright.Identity(source, "secret") as identity:
                archive = Archive(path, identity=identity)
            self.assertEqual(archive.verify().succeeded, 1)
        self.assertRaises(
            zipwright.PasswordError,
            Archive,
            path,
            identity=zipwright.Identity(offered.append),
        )
        self.assertEqual(len(offered[0].key_hash), 20)

    def test_extra_fields_oddities_and_breaches(self):
        archive = Archive(REFERENCE / "infozip-2.32-msdos.zip")
        self.assertEqual(archive.breaches("pkzip-2.04"), [])
        self.assertIn(
            "eflate",
            "".join(breach.message for breach in archive.breaches("pkzip-1.1")),
        )
        kinds = [
            oddity.kind
            for oddity in Archive(IMPLODED.read_bytes() + b"tail").oddities()
        ]
        self.assertIn(zipwright.OddityKind.TRAILING_BYTES, kinds)
        fields = zipwright.ExtraFields()
        fields.add(0x5455, b"\1" + (86400).to_bytes(4, "little"))
        fields.add(0xABCD, b"own")
        self.assertIn(
            datetime(1970, 1, 2, tzinfo=timezone.utc),
            fields.find(0x5455).values.values(),
        )
        fields.remove(0x5455)
        self.assertEqual(bytes(fields), b"\xcd\xab\3\0own")
        self.assertIn("cp866", zipwright.encodings())
        self.assertFalse(zipwright.can_write(zipwright.Cipher.PKWARE_RC4))


class Extracting(Case):
    def test_threads_progress_and_selection(self):
        heard = []
        report = Archive(IMPLODED).extract(
            self.folder / "all", threads=2, progress=heard.append
        )
        self.assertEqual(tree(self.folder / "all"), tree(REFERENCE / "originals"))
        self.assertEqual(heard[-1].bytes_total, report.size)
        Archive(IMPLODED).extract(self.folder / "one", ["TINY.TXT"])
        Archive(IMPLODED).extract(self.folder / "one", [])
        self.assertEqual(list(tree(self.folder / "one")), ["TINY.TXT"])
        report = Archive(IMPLODED).extract(self.folder / "one", overwrite="skip")
        self.assertEqual(
            [(n.name, n.skip) for n in report.skipped],
            [("TINY.TXT", zipwright.Skip.EXISTS)],
        )

    def test_a_bad_entry_is_raised_after_the_others(self):
        with self.assertRaises(zipwright.BadArchiveError) as caught:
            Archive(damaged()).extract(self.folder)
        self.assertEqual(
            (caught.exception.entry, caught.exception.report.succeeded), ("b", 2)
        )
        self.assertEqual(tree(self.folder), {"a": b"first", "c": b"third"})

    def test_a_destination_renames_safely(self):
        with zipwright.Destination(self.folder) as destination:
            destination.place(
                "x/tiny", Archive(IMPLODED).open("TINY.TXT"), mode=0o700, modified=1e9
            )
            self.assertRaises(zipwright.UsageError, destination.place, "../out", b"x")
        found = (self.folder / "x/tiny").stat()
        self.assertEqual(
            (found.st_mode & 0o777, found.st_mtime, found.st_size), (0o700, 1e9, 10)
        )

    def test_recovery_saves_what_is_sound(self):
        data = damaged()
        with (
            zipwright.Recovery(data[: data.index(b"PK\1\2")]) as recovery,
            zipwright.Writer() as writer,
        ):
            self.assertEqual(recovery.verdict("b").kind, zipwright.VerdictKind.DAMAGED)
            self.assertEqual(recovery.lost_names(), [])
            writer.add_recovered(recovery)
        self.assertEqual(
            standard_read(writer.getvalue()), {"a": b"first", "c": b"third"}
        )


class Forward(Case):
    def test_a_pipe_is_read_forward(self):
        with subprocess.Popen(["cat", LOCKED], stdout=subprocess.PIPE) as cat:
            archive = zipwright.open(cat.stdout, password="secret")
            found = {
                entry.name: entry.read() for entry in archive if not entry.is_dir()
            }
            self.assertEqual(len(archive.finish()), len(Archive(LOCKED)))
        self.assertEqual(found, tree(REFERENCE / "originals"))

    def test_an_entry_that_has_passed_is_refused(self):
        first, _ = zipwright.open(Stream(standard_zip({"a": b"1", "b": b"2"})))
        self.assertRaisesRegex(ValueError, "moved past", first.read)

    def test_extracting(self):
        zipwright.open(Stream(IMPLODED.read_bytes())).extract(self.folder)
        self.assertEqual(tree(self.folder), tree(REFERENCE / "originals"))
        self.assertRaises(
            zipwright.BadArchiveError, zipwright.open(Stream(damaged())).verify
        )


class Pickling(Case):
    def test_a_process_pool_shares_out_entries(self):
        archive = Archive(LOCKED, password="secret", pickle_password=True)
        entries = [entry for entry in archive if not entry.is_dir()]
        with ProcessPoolExecutor(1) as pool:
            self.assertEqual(
                list(pool.map(zipwright.Entry.read, entries)),
                [original(e.name) for e in entries],
            )

    def test_the_password_stays_behind(self):
        pickled = pickle.dumps(Archive(LOCKED, password="secret"))
        self.assertNotIn(b"secret", pickled)
        self.assertRaises(
            zipwright.PasswordError, pickle.loads(pickled).read, "TABLE.DAT"
        )
        self.assertRaises(TypeError, pickle.dumps, Archive(LOCKED.read_bytes()))

    def test_another_archive_at_the_path_is_refused(self):
        self.path.write_bytes(standard_zip({"a": b"1"}))
        pickled = pickle.dumps(Archive(self.path)[0])
        self.path.write_bytes(standard_zip({"a": b"2"}))
        self.assertRaisesRegex(OSError, "has changed", pickle.loads, pickled)
