#!/usr/bin/env bash
# run.sh [COMPAT]: tests the drop-in in COMPAT (build/compat) against Debian's minizip.
# MINIZIP_SEEDS sets the number of random sequences, and VALGRIND= runs without valgrind.
set -euo pipefail
tests=$(realpath "$(dirname "$0")")
reference=$(realpath "$tests/../../../c-tests/reference")
compat=$(realpath "${1:-build/compat}")
headers=$tests/../include
checked=${VALGRIND-valgrind --quiet --error-exitcode=9 --leak-check=full \
    --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0:$LINENO: failed" >&2' ERR
cd "$scratch"
unset LD_LIBRARY_PATH

compile() { cc -std=gnu99 -O1 -Wall -Wextra -Werror "$@"; }
ours() { LD_LIBRARY_PATH=$compat "$@"; }
# Runs a command in a new folder.
inside() { (mkdir "$1" && cd "$1" && shift && "$@"); }
exports() { nm --defined-only --just-symbols "$@" | sort; }

echo "The names, layouts and prototypes are the original's"
diff <(exports -D "$(cc -print-file-name=libminizip.so)" | grep -E '^(unz|zip|fill_|call_)') \
    <(exports -D "$compat/libminizip.so.1")
diff <(exports -D "$compat/libminizip.so.1") <(exports -g "$compat/libminizip.a" | grep -vE ':$|^$')
compile "$tests/layout.c" -o layout-theirs
compile -I"$headers" "$tests/layout.c" -o layout-ours
diff <(./layout-theirs) <(./layout-ours)
prototypes() {
    compile "$@" -fsyntax-only -aux-info declared "$tests/layout.c"
    grep -F /minizip/ declared | sed 's|^/\*.*\*/ ||' | grep -v zipOpen3 | sort
}
prototypes >prototypes-theirs
prototypes -I"$headers" >prototypes-ours
diff prototypes-theirs prototypes-ours
for header in "$headers"/minizip/*.h; do
    c++ -x c++ -DSTRICTZIPUNZIP -Wall -Wextra -Werror -fsyntax-only "$header"
done

echo "One program gets the same answers from both libraries"
compile "$tests"/same/*.c -o transcript -lminizip -lz
[[ $(ours ./transcript library) == 'zipwright zipwright' ]]
[[ $(./transcript library) != *zipwright* ]]
[[ -z $(comm -23 <(exports -D "$compat/libminizip.so.1") \
    <(nm -D --just-symbols transcript | sed 's/@.*//' | sort)) ]] # It uses every export.
inside inputs ../transcript inputs
real=("$reference"/pkzip-2.04c-*.zip "$reference"/infozip-{2.*,3.0-piped-password.zip})
inside theirs ../transcript calls ../inputs "${real[@]}" >theirs.txt
inside ours ours $checked ../transcript calls ../inputs "${real[@]}" >ours.txt
diff -U8 theirs.txt ours.txt | head -n 200
echo "  $(wc -l <ours.txt) lines agree"

echo "The original reads what we wrote as it reads its own"
diff <(cd theirs && ../transcript show ./*.zip) <(cd ours && ../transcript show ./*.zip)
unzip -tq -P secret ours/forms-deflated.zip

echo "The documented differences hold"
compile -I"$headers" "$tests"/{differences,same/transcript,same/memory_file}.c -o differences \
    -L"$compat" -lminizip -lz
inside different ours $checked ../differences ../inputs "$reference"
for name in piped shorter repaired locked; do unzip -tq -P secret "different/$name.zip"; done
unzip -tq -P other different/rekeyed.zip

echo "Debian's miniunzip reads PKZIP 1.01 only on ours, and its minizip writes"
for method in implode shrink; do
    inside "$method-theirs" miniunzip -o "$reference/pkzip-1.01-$method.zip" >/dev/null || true
    [[ ! -s $method-theirs/LEDGER.TXT ]]
    inside "$method" ours miniunzip -o "$reference/pkzip-1.01-$method.zip" >/dev/null
    diff --recursive "$reference/originals" "$method"
done
(cd implode && ours minizip -9 -p secret ../made.zip ./*.TXT &&
    ours minizip -a ../made.zip ./*.BIN) >/dev/null
unzip -q -P secret made.zip -d made
for file in implode/*.{TXT,BIN}; do cmp "$file" "made/${file#*/}"; done
diff <(miniunzip -l made.zip) <(ours miniunzip -l made.zip)

echo "libxlsxwriter writes the same workbook"
compile "$tests/workbook.c" -o workbook -lxlsxwriter
[[ $(ours ldd workbook) == *"$compat/libminizip.so.1"* ]]
./workbook theirs.xlsx
ours ./workbook ours.xlsx
for whose in theirs ours; do unzip -q "$whose.xlsx" -d "$whose-workbook"; done
diff --recursive theirs-workbook ours-workbook
diff <(./transcript show theirs.xlsx | tail -n +2) <(./transcript show ours.xlsx | tail -n +2)
