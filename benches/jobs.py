"""The jobs: who runs what, how its output is checked, and the target."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import checks
from inputs import PASSWORD, Inputs, crowd_name
from workshop import CORES

US = "zipwright"
MB = 1_000_000
THREAD_MEMORY = 32 * MB * CORES


@dataclass(frozen=True)
class Command:
    """A line to time. If it writes nothing, `check` looks at the untimed `proof` instead."""

    line: str
    check: Callable[[Inputs], bool]
    proof: str = ""
    drop_in: bool = False


@dataclass(frozen=True)
class Job:
    """One piece of work, with a command for each contender."""

    name: str
    needs: tuple[str, ...]
    commands: dict[str, Command]
    speedup: float = 0  # least allowed: the fastest peer's time over ours
    growth: float = 0  # most allowed: our time over that of the contender "tenth"
    memory: int = 0  # our peak must be under this
    once: bool = False
    keep_as: str = ""  # the input that the archive written here becomes


def _extract(archive: str, options: str = "") -> Command:
    line = f"zipwright extract {archive} --into out {options}"
    return Command(line, partial(checks.extracted, archive))


def _create(source: str) -> Command:
    return Command(
        f"zipwright create out/a.zip {source}", partial(checks.packed, source)
    )


def _beside(ours: Command, peers: dict[str, str]) -> dict[str, Command]:
    return {US: ours} | {
        peer: Command(f"{peer} {rest}", ours.check) for peer, rest in peers.items()
    }


def _extracting(name: str, archive: str, memory: int = 0) -> Job:
    peers = {
        "unzip": f"-qq {archive} -d out",
        "7zz": f"x -oout {archive}",
        "bsdtar": f"-xf {archive} -C out",
        "ripunzip": f"-q unzip-file -d out {archive}",
    }
    return Job(
        name, (archive,), _beside(_extract(archive), peers), speedup=1.3, memory=memory
    )


def _creating(name: str, source: str, speedup: float, memory: int = 0) -> Job:
    peers = {
        "zip": f"-6qr out/a.zip {source}",
        "7zz": f"a -tzip -mx3 out/a.zip {source}",
        "bsdtar": f"--format zip -cf out/a.zip {source}",
    }
    return Job(
        name, (source,), _beside(_create(source), peers), speedup=speedup, memory=memory
    )


def _peer_read(peer: str, archive: str) -> Command:
    # A peer ignores the password when the archive needs none.
    template, test, cat = {
        "unzip": (f"{{}} -P {PASSWORD} {archive}", "-tqq", "-p"),
        "7zz": (f"{{}} -p{PASSWORD} {archive}", "t", "x -so"),
        "libzip": (f"{{}} {archive} {PASSWORD}", "test", "cat"),
        "minizip": (f"{{}} {archive}", "test", "cat"),
    }[peer]
    line, proof = (f"{peer} {template.format(verb)}" for verb in (test, cat))
    return Command(line, partial(checks.printed_all, archive), proof)


def _reading(
    name: str, archive: str, speedup: float, peers: str, options: str = ""
) -> Job:
    proof = _extract(archive, options)
    ours = Command(f"zipwright test {archive} {options}", proof.check, proof.line)
    commands = {US: ours} | {peer: _peer_read(peer, archive) for peer in peers.split()}
    return Job(name, (archive,), commands, speedup=speedup)


def _one_of_many(count: int) -> Job:
    where = f"crowd.zip {crowd_name(count - 1)}"
    ours = Command(f"zipwright cat {where}", partial(checks.printed, str(count - 1)))
    peers = {"unzip": f"-p {where}", "7zz": f"e -so {where}", "libzip": f"one {where}"}
    return Job(
        "one-of-a-million",
        ("crowd.zip",),
        _beside(ours, peers),
        speedup=1.5,
        memory=100 * MB,
    )


def _swapping(library: str) -> Job:
    original = _peer_read(library, "tree.zip")
    commands = {US: replace(original, drop_in=True), library: original}
    return Job(f"swap-{library}", ("tree.zip",), commands, speedup=1.7)


def _growing(name: str, command: Callable[[str], Command], pattern: str) -> Job:
    small, large = pattern.format("1x"), pattern.format("10x")
    return Job(
        name, (small, large), {US: command(large), "tenth": command(small)}, growth=12
    )


def _huge(name: str, source: str, command: Command, keep_as: str = "") -> Job:
    return Job(
        name, (source,), {US: command}, memory=THREAD_MEMORY, once=True, keep_as=keep_as
    )


def _in_python(name: str, archive: str, speedup: float, command: Command) -> Job:
    """Race our zipfile against the standard one. The lines have {} for the module."""
    commands = {
        contender: replace(
            command,
            line=command.line.format(module),
            proof=command.proof.format(module),
        )
        for contender, module in ((US, "zipwright.zipfile"), ("zipfile", "zipfile"))
    }
    return Job(f"python-{name}", (archive,), commands, speedup=speedup)


def _python_jobs(crowd: int) -> list[Job]:
    def reading(archive: str, password: str = "") -> Command:
        line, proof = (
            f"python {{}} {verb} {archive} {password}" for verb in ("test", "cat")
        )
        return Command(line, partial(checks.printed_all, archive), proof)

    extracting = Command(
        "python {} extract tree.zip out", partial(checks.extracted, "tree.zip")
    )
    last = Command(
        f"python {{}} one crowd.zip {crowd_name(crowd - 1)}",
        partial(checks.printed, str(crowd - 1)),
    )
    return [
        _in_python("extractall", "tree.zip", 3, extracting),
        _in_python("read-each", "tree.zip", 1, reading("tree.zip")),
        _in_python("password", "zipcrypto.zip", 50, reading("zipcrypto.zip", PASSWORD)),
        _in_python("one-of-a-million", "crowd.zip", 20, last),
    ]


def all_jobs(crowd: int) -> list[Job]:
    """List the jobs, given the number of entries in crowd.zip."""
    everyone, single, secret = (
        "unzip 7zz libzip minizip",
        "--threads 1",
        f"--password {PASSWORD}",
    )
    return [
        _extracting("extract-tree", "tree.zip"),
        _extracting("extract-large", "large.zip", THREAD_MEMORY),
        _reading("read-tree", "tree.zip", 3, everyone),
        _reading("read-tree-1-thread", "tree.zip", 1.7, everyone, single),
        _creating("create-tree", "tree", 3),
        _creating("create-large", "large.bin", 2.5, THREAD_MEMORY),
        _one_of_many(crowd),
        _reading("shrink-1-thread", "shrink.zip", 1.3, "unzip 7zz", single),
        _reading("implode-1-thread", "implode.zip", 1.5, "unzip 7zz", single),
        _reading("zipcrypto", "zipcrypto.zip", 1.5, "unzip 7zz libzip", secret),
        # The libzip of Debian 12 fails on this input.
        _reading("aes", "aes.zip", 1.5, "7zz", secret),
        _swapping("minizip"),
        _swapping("libzip"),
        *_python_jobs(crowd),
        _growing("create-10x-entries", _create, "entries-{}"),
        _growing("extract-10x-entries", _extract, "entries-{}.zip"),
        _growing("create-10x-bytes", _create, "bytes-{}"),
        _growing("extract-10x-bytes", _extract, "bytes-{}.zip"),
        _huge("create-5gib", "huge.bin", _create("huge.bin"), keep_as="huge.zip"),
        _huge("extract-5gib", "huge.zip", _extract("huge.zip")),
    ]
