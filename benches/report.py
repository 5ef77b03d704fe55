"""Results as text, and as the table and chart of docs/benchmarks.md."""

import os
import platform
import re
import subprocess
import textwrap
from pathlib import Path

from inputs import Inputs
from jobs import MB, US
from race import Result
from workshop import CORES, HERE, Sample

PAGE = HERE.parent / "docs/benchmarks.md"
CHART = PAGE.with_suffix(".svg")
START, END = "<!-- results: start -->", "<!-- results: end -->"
VERSION_QUERIES = {
    "unzip": "unzip -v",
    "zip": "zip -h",
    "7zz": "7zz",
    "bsdtar": "bsdtar --version",
    "ripunzip": "ripunzip --version",
    "minizip": "pkg-config --modversion minizip",
    "libzip": "pkg-config --modversion libzip",
}


def _cost(sample: Sample) -> str:
    return f"{sample.seconds:.3f} s, {sample.peak / MB:.1f} MB"


def _verdict(result: Result) -> str:
    if result.wrong or result.absent:
        return (
            f"FAILED: {result.wrong}" if result.wrong else f"not run: {result.absent}"
        )
    return "; ".join(
        text if met else f"{text}: MISSED" for text, met in result.targets()
    )


def text(result: Result) -> str:
    """Describe one result for a terminal."""
    rows = [f"    {name:<10} {_cost(sample)}" for name, sample in result.best.items()]
    return "\n".join([f"{result.job.name}: {_verdict(result)}", *rows])


def _table(results: list[Result]) -> str:
    rows = [
        "| Job | zipwright | Against, fastest first | Result (target) |",
        "|---|---|---|---|",
    ]
    for result in results:
        ranked = sorted(result.best.items(), key=lambda pair: pair[1].seconds)
        others = "<br>".join(
            f"{name} {_cost(sample)}" for name, sample in ranked if name != US
        )
        ours = _cost(result.best[US]) if result.best else ""
        rows.append(f"| `{result.job.name}` | {ours} | {others} | {_verdict(result)} |")
    return "\n".join(rows)


def _output(*command: str) -> str:
    return subprocess.run(
        command, capture_output=True, text=True, check=False
    ).stdout.strip()


def _version(peer: str) -> str:
    found = re.search(r"\d+(\.\d+)+", _output(*VERSION_QUERIES[peer].split()))
    return f"{peer} {found[0]}" if found else peer


def _conditions(inputs: Inputs, runs: int) -> str:
    shop = inputs.shop
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    file_system = _output("df", "--output=fstype", str(shop.folder)).rpartition("\n")[2]
    peers = ", ".join(
        _version(peer) for peer in VERSION_QUERIES if peer not in shop.missing
    )
    sentences = (
        f"Best wall time of {runs} and peak memory, at scale {inputs.scale:g}, on {CORES} cores of "
        f"{model[1] if model else platform.machine()} with {memory:.0f} GiB, under "
        f"{platform.system()}, with files on {file_system}. Peers: {peers}. "
        f"Inputs are from {_output('rustc', '--version')}."
    )
    if shop.missing:
        sentences += f" Not installed: {', '.join(shop.missing)}."
    if not inputs.docs.is_dir():
        sentences += " The toolchain had no documentation, so the tree is slices of its libraries."
    return textwrap.fill(sentences, 110)


def _chart(bars: list[tuple[str, str, float]]) -> str:
    left, top, step = 170, 48, 28
    bottom = top + step * len(bars)
    unit = 420 / max(1, *(ratio for _, _, ratio in bars))
    parts = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{bottom + 34}"'
            ' font-family="sans-serif" font-size="13">'
        ),
        '<rect width="100%" height="100%" fill="white"/>',
        (
            '<text x="16" y="26" font-size="15" font-weight="bold">'
            "Speed of zipwright over the fastest peer (longer is better)</text>"
        ),
    ]
    for row, (job, rival, ratio) in enumerate(bars):
        y, colour = top + step * row, "#2b6cb0" if ratio >= 1 else "#c05621"
        parts += [
            f'<text x="{left - 8}" y="{y + 15}" text-anchor="end">{job}</text>',
            f'<rect x="{left}" y="{y}" width="{ratio * unit:.0f}" height="20" fill="{colour}"/>',
            f'<text x="{left + max(ratio, 1) * unit + 8:.0f}" y="{y + 15}">{ratio:.2f}x {rival}</text>',
        ]
    x = round(left + unit)
    parts += [
        f'<line x1="{x}" y1="{top - 6}" x2="{x}" y2="{bottom}" stroke="black" stroke-dasharray="4 3"/>',
        f'<text x="{x}" y="{bottom + 18}" text-anchor="middle">1x: as fast as the peer</text>',
        "</svg>\n",
    ]
    return "\n".join(parts)


def write_docs(results: list[Result], inputs: Inputs, runs: int) -> None:
    """Replace the chart, and what stands between the page's markers."""
    before, start, rest = PAGE.read_text(encoding="utf-8").partition(START)
    _, end, after = rest.partition(END)
    if not (start and end):
        raise SystemExit(f"{PAGE} lacks the markers {START} and {END}")
    bars = [
        (result.job.name, rival, result.best[rival].seconds / result.best[US].seconds)
        for result in results
        if result.job.speedup and (rival := result.rival())
        # Against the standard zipfile, the bars would dwarf all the others.
        if rival != "zipfile"
    ]
    blocks = [_conditions(inputs, runs), _table(results)]
    CHART.unlink(missing_ok=True)
    if bars:
        CHART.write_text(_chart(bars), encoding="utf-8")
        blocks.insert(
            0, f"![Speed of zipwright over the fastest peer, by job]({CHART.name})"
        )
    PAGE.write_text(
        "\n\n".join([before + START, *blocks, END + after]), encoding="utf-8"
    )
