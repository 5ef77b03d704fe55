# Makes the files and archives that every command line starts from, with Info-ZIP's own zip.
set -e

mkdir -p src/d/e src/empty
cd src
seq 1 300 > a.txt
printf 'x\r\ny\r\n' > DOS.TXT
head -c 100 "$REFERENCE/originals/NOISE.BIN" > b.bin
: > zero
echo 'int main;' > d/e/f.c
echo accent > café.txt
ln -s a.txt link
chmod 775 b.bin
chmod 750 d/e
find . -exec touch -h -d '2020-02-03 04:05:07' {} +

zip -qry ../t.zip a.txt DOS.TXT b.bin zero café.txt link empty d
zip -qX ../bare.zip a.txt DOS.TXT
zip -q -P pw ../locked.zip a.txt DOS.TXT
zip -q ../locked.zip b.bin
cd ..

cp t.zip noted.zip
printf 'first\nsecond' | zip -qz noted.zip
echo note | zip -qc noted.zip a.txt
echo junk > junk.zip
cat junk.zip t.zip > shifted.zip
cp "$REFERENCE/pkzip-1.10-implode.zip" DOS.ZIP

python3 -W ignore - <<'PYTHON'
import pathlib, re, zipfile

def make(path, entries, patch=lambda data: data):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data, host, attributes in entries:
            info = zipfile.ZipInfo(name, (2001, 2, 3, 4, 5, 6))
            info.create_system, info.external_attr = host, attributes
            archive.writestr(info, data)
    path = pathlib.Path(path)
    path.write_bytes(patch(path.read_bytes()))

def files(*names):
    return [(name, f"<{name}>", 3, 0o100644 << 16) for name in names]

with zipfile.ZipFile("deflated-link.zip", "w") as archive:
    link = zipfile.ZipInfo("link", (2001, 2, 3, 4, 5, 6))
    link.external_attr = 0o120777 << 16
    archive.writestr(link, "target", zipfile.ZIP_DEFLATED)

def as_ppmd_of_a_gigabyte(data):
    data = data.replace(b"\x14\0\0\0\0\0", b"\x14\0\0\0\x62\0")
    return data.replace(b"\xe8\3\0\0" * 2, b"\xe8\3\0\0\0\0\0\x40")

# Its model asks for 256 MiB.
make("greedy.zip", [("a", b"\xf5\x0f" + bytes(998), 3, 0)], as_ppmd_of_a_gigabyte)
make("none.zip", [])
make("bad.zip", files("a", "b"), lambda data: data.replace(b"<a>", b"<A>"))
make("odd.zip", files("/abs", "ok/../up", "ct\1l", "a;1", "[x]", "./dot"))
make("twice.zip", files("a", "a"))
make("slanted.zip", [("dir\\file", "x", 0, 0x21)])
# Method 77 in both headers of the first entry.
head = re.compile(rb"(?<=\x14\0\0\0)\0(?=.{13}\x03\0\0\0)", re.DOTALL)
make("unknown.zip", files("a", "bb"), lambda data: head.sub(b"\x4d", data))
make("hosts.zip", [(f"{host}.exe", "", host, 0o107654 << 16 | 0x27) for host in [0, *range(3, 18), 19, 30, 40]])
make("escape.zip", [("out", "..", 3, 0o120777 << 16), *files("out/file")])
make("cyrillic.zip", [("XXX", "x", 0, 0x20)], lambda data: data.replace(b"XXX", "мир".encode("cp866")))
PYTHON
touch -d '2022-02-02' ./*.zip DOS.ZIP
