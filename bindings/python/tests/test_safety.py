"""Nothing crashes the interpreter, and exceptions cross the library."""

import io
import os
import threading

from support import IMPLODED, LOCKED, Case, noise, original, standard_zip, tree

import zipwright
from zipwright import Archive, Writer


class Boom(BaseException):
    pass


def boom(*_):
    raise Boom


class Callbacks(Case):
    def test_an_exception_comes_out_as_itself(self):
        sink, source = (
            io.BytesIO(),
            type("Source", (io.BytesIO,), {})(IMPLODED.read_bytes()),
        )
        archive, sink.write = Archive(source), boom
        source.read = source.read1 = boom
        for act in (
            lambda: Archive(IMPLODED).verify(progress=boom),
            lambda: Archive(LOCKED, password=boom).read("TABLE.DAT"),
            lambda: Archive(LOCKED, password=boom).verify(threads=4),
            lambda: Archive(source),
            lambda: archive.extract(self.folder, threads=4),
            lambda: Writer().copy(archive["TABLE.DAT"]),
            lambda: next(zipwright.ForwardArchive(source)),
            lambda: Writer(progress=boom).add_bytes("a", b"1"),
            lambda: Writer(sink).close(),
        ):
            self.assertRaises(Boom, act)

    def test_an_exception_on_a_thread_of_the_library(self):
        caller, has_failed = threading.get_ident(), threading.Event()

        class Source(io.BytesIO):
            def read(self, size):
                if threading.get_ident() != caller:
                    has_failed.set()
                    raise Boom
                return super().read(size)

        archive = Archive(
            Source(standard_zip({str(n): noise(9999) for n in range(400)}, 0))
        )
        self.assertRaises(
            Boom, archive.verify, threads=2, progress=lambda _: has_failed.wait(60)
        )

    def test_a_callback_cannot_reenter_or_overflow(self):
        writer = Writer(progress=lambda _: writer.add_bytes("inner", b""))
        self.assertRaisesRegex(ValueError, "own callback", writer.add_bytes, "a", b"1")
        archive = Archive(LOCKED, password=lambda *_: archive.read("NOTICE.TXT"))
        self.assertRaisesRegex(ValueError, "callback", archive.read, "TABLE.DAT")
        self.assertRaisesRegex(
            ValueError,
            "fit",
            Archive(LOCKED, password=lambda *_: "x" * 9999).read,
            "TABLE.DAT",
        )
        greedy = io.BytesIO(IMPLODED.read_bytes())
        greedy.read = lambda size: bytes(size + 1)
        self.assertRaisesRegex(ValueError, "fit", Archive, greedy)

    def test_ctrl_c_ends_a_long_call(self):
        program = """
            import io, os, signal, sys, threading, zipwright
            from zipwright import zipfile

            with zipwright.Writer(sys.argv[1], level=1) as writer:
                writer.add_bytes("0", bytes(30_000_000))
            with zipwright.Archive(sys.argv[1]) as one, zipwright.Writer(sys.argv[1]) as writer:
                for number in range(200):
                    writer.copy(one[0], name=str(number))
            archive, hook = zipwright.Archive(sys.argv[1]), sys.unraisablehook
            for act in (
                archive.verify,
                lambda: zipwright.ForwardArchive(sys.argv[1]).verify(),
                lambda: zipwright.Recovery(sys.argv[1]),
                lambda: zipwright.Writer(method="xz").add_bytes("a", bytes(2_000_000_000)),
                lambda: next(zipwright.open(os.pipe()[0])),
            ):
                try:
                    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
                    act()
                    print("not interrupted")
                except KeyboardInterrupt:
                    print(sys.unraisablehook is hook)
        """
        self.assertEqual(self.python(program, self.path).split(), ["True"] * 5)

    def test_other_threads_run_during_work(self):
        # The library fills the pipe, and would wait for ever if it kept the GIL.
        reading, writing = os.pipe()
        self.addCleanup(os.close, reading)
        writer = Writer(writing, method="store")
        os.close(writing)
        taken = []
        other = threading.Thread(
            target=lambda: taken.extend(iter(lambda: os.read(reading, 1 << 16), b""))
        )
        other.start()
        with writer:
            writer.add_bytes("a", bytes(3_000_000))
        other.join()
        self.assertGreater(sum(map(len, taken)), 3_000_000)


class Lifetimes(Case):
    def test_closed_objects_refuse(self):
        self.path.write_bytes(IMPLODED.read_bytes())
        archive, writer, editor = (
            Archive(IMPLODED),
            Writer(),
            zipwright.Editor(self.path),
        )
        entry, file, inner = archive[0], archive.open(0), editor.archive
        for thing in (archive, writer, editor, file) * 2:
            thing.close()
        for act in (
            entry.read,
            archive.names,
            archive.verify,
            inner.names,
            writer.tell,
            file.read,
        ):
            self.assertRaises(ValueError, act)
        self.assertEqual(entry.name, Archive(IMPLODED)[0].name)

    def test_a_reader_outlives_its_archive_and_pins_its_bytes(self):
        data = bytearray(IMPLODED.read_bytes())
        with Archive(data) as archive:
            file = archive.open("LEDGER.TXT")
        self.assertRaises(BufferError, data.clear)
        self.assertEqual(file.read(), original("LEDGER.TXT"))
        file.close()
        data.clear()

    def test_a_dropped_writer_leaves_nothing(self):
        Writer(self.path).add_bytes("a", b"1")
        self.assertEqual(tree(self.folder), {})

    def test_finalizers_in_a_cycle_may_use_anything(self):
        program = """
            import gc, io, sys, zipwright

            class User:
                def __del__(self):
                    for act in self.acts:
                        try:
                            act()
                        except ValueError:
                            pass
                    print("ran")

            data = open(sys.argv[1], "rb", buffering=0)
            for is_first in (True, False):
                user = User() if is_first else None
                archive, recovery = zipwright.Archive(io.BytesIO(data.read())), zipwright.Recovery(sys.argv[1])
                data.seek(0)
                acts = [archive.verify, archive.open(0).read, recovery.archive.names, recovery.archive[0].read]
                user = user or User()
                user.acts, user.cycle = acts, user
                del user, archive, recovery, acts
                gc.collect()
            data.close()
        """
        self.assertEqual(self.python(program, IMPLODED), "ran\nran")

    def test_closing_from_another_thread(self):
        program = """
            import io, sys, threading, time, zipwright

            def repeat(act):
                try:
                    while True:
                        act()
                except ValueError:
                    pass

            sys.setswitchinterval(1e-5)
            for turn in range(20):
                with open(sys.argv[1], "rb") as source:
                    archive = zipwright.Archive(io.BytesIO(source.read()) if turn % 2 else source)
                writer, file = zipwright.Writer(check_names=False), archive.open("LEDGER.TXT")
                acts = [archive.verify, lambda: list(archive), lambda: (file.seek(0), file.read())]
                acts += [lambda: writer.copy(archive[0])] * 2
                threads = [threading.Thread(target=repeat, args=[act]) for act in acts]
                for thread in threads:
                    thread.start()
                time.sleep(turn / 9999)
                archive.close(), file.close(), writer.abort()
                for thread in threads:
                    thread.join()
            print("joined")
        """
        self.assertEqual(self.python(program, IMPLODED), "joined")

    def test_exiting_while_a_daemon_thread_works(self):
        program = """
            import io, sys, threading, zipwright

            def work():
                with open(sys.argv[1], "rb") as source:
                    archive = zipwright.Archive(io.BytesIO(source.read()))
                while True:
                    archive.verify(threads=2, progress=lambda _: started.set())

            started = threading.Event()
            threading.Thread(target=work, daemon=True).start()
            print(started.wait())
        """
        self.assertEqual(self.python(program, IMPLODED), "True")
