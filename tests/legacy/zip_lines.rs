//! Command lines on which `zip` agrees with Debian's. Each runs in `src`, beside a copy of `t.zip`.

use crate::differential;

fn compare(lines: &str) {
    let lines = lines.lines().filter(|line| !line.trim().is_empty());
    let lines = lines.map(|line| format!("cd src; cp -p ../t.zip .; {}\n", line.trim()));
    differential::compare(&String::from_iter(lines));
}

#[test]
fn choosing_files() {
    compare(
        r#"
        zip n a.txt d link nothing zero café.txt b.bin
        zip -r n .
        zip -ry n.x ./d/ link
        zip -rD n d
        zip -rj n d a.txt
        cp zero d/a.txt; zip -rj n d a.txt
        zip n a.txt a.txt
        zip n nothing
        zip n
        zip -r n . -x '*.txt' 'd/*' -x t.zip
        zip -r n . -i '*.txt' -x 'caf*'
        zip -r n d -i '*.none'
        zip -r n d -x '*'
        zip -r n d -x ./d/e/f.c
        zip -r n d -x=*.c a.txt
        zip -r -x '*.c' @ n d
        echo '*.c' > ../list; zip -r n d -x@../list
        zip --recurse-paths --quiet n d --exclude='*.c'
        zip --recurse-path n d --quie
        printf 'a.txt\nd/e/f.c\n' | zip n -@ zero
        cp a.txt ./-a; zip n -- -a
        touch -d 2021-05-05 zero; zip -t 2021-01-01 n a.txt zero
        touch -d 2021-05-05 zero; zip -tt 01012021 n a.txt zero
        zip -t 99 n a.txt
        mkfifo pipe; ln -s nothing dangling; zip n pipe dangling a.txt
        ZIPOPT=-j zip n d/e/f.c
        "#,
    );
}

#[test]
fn storing() {
    compare(
        r#"
        zip -0 n b.bin zero
        zip -1 n a.txt; zipinfo n | grep -o 'def.'
        zip n a.txt -9 t.zip; zipinfo n | grep -o 'def.'
        zip n t.zip
        zip -X n a.txt d
        zip -n .bin:.dat n b.bin t.zip
        zip -jZ bzip2 n $REFERENCE/originals/RUNS.BIN zero | cut -d% -f1 | tr -d 0-9
        zip -Z store n b.bin
        zip -Z nonsense n a.txt
        zip -l n a.txt zero
        zip -ll n DOS.TXT a.txt
        cp -p a.txt 'long+name.text.gz'; zip -rk n d a.txt long*
        zip -P pw n a.txt DOS.TXT zero d; debian unzip -tq -P pw n
        zip -P '' n a.txt
        zip -e n a.txt
        zip -v n DOS.TXT zero
        zip missing/n a.txt
        "#,
    );
}

#[test]
fn changing_an_archive() {
    compare(
        r#"
        cp -p a.txt new; zip t new a.txt DOS.TXT; debian unzip -tq t
        cp -p a.txt new; zip -g t new
        touch -d 2021-01-01 zero; cp -p a.txt new; zip -u t zero a.txt new
        touch -d 2021-01-01 zero; cp -p a.txt new; zip -f t zero a.txt new
        touch -d 2021-01-01 zero; zip -f t
        zip -u t
        zip -f n a.txt
        zip -u n a.txt
        zip -u ../bare a.txt DOS.TXT
        zip t '*.txt'
        zip t t.zip
        zip ../noted a.txt
        zip ../junk a.txt
        zip ../none a.txt
        zip -d t 'd/*' nothing
        zip -d t d
        zip -d t '*' -x a.txt
        zip -d t '*'
        zip -d t nothing
        zip -d -nw ../odd '[x]'
        touch -d 2021-01-01 zero; cp -p a.txt new; zip -FS t zero a.txt new
        zip -FSry t . -x t.zip
        printf 'one\ntwo\n.\nthree\n' | zip -z t
        echo new | zip -qz ../noted
        echo new | zip -z n a.txt
        zip t zero --out n
        zip -b .. t zero
        "#,
    );
}

#[test]
fn fixing_testing_and_moving() {
    compare(
        r#"
        zip -FF t --out n | grep copying; chmod 644 n.zip
        head -c 900 t.zip > h.zip; echo y | zip -FF h --out n > /dev/null; debian unzip -tq n a.txt; rm h.zip n.zip
        zip -FF t
        zip -T t
        zip -T n a.txt
        zip -qT ../bad > /dev/null
        zip -rm n d a.txt
        zip -rmD n d
        zip -rm n d -x '*.c'
        zip -mT n link
        zip -um t a.txt
        "#,
    );
}

#[test]
fn pipes_and_volumes() {
    compare(
        r#"
        zip - a.txt d | cat > n.zip
        zip -q - a.txt zero > n.zip
        cat a.txt | zip n -
        cat a.txt | zip | cat > n.zip
        zip -q n - < a.txt; debian unzip -p n; rm n.zip
        zip -s 64k n a.txt
        zip -s 1k n a.txt
        zip -s 64k t a.txt
        zip -j -0 -s 64k n $REFERENCE/originals/LEDGER.TXT; ls n.*; debian zip -qs 0 n -O m; debian unzip -t m; rm [nm].z*
        zip -q -s 0 $REFERENCE/infozip-3.0-split.zip --out n; debian unzip -l n; rm n.zip
        "#,
    );
}
