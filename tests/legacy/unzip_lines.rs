//! Command lines on which `unzip`, `zipinfo` and `funzip` agree with Debian's.

use crate::differential::compare;

#[test]
fn listing() {
    compare(
        r#"
        unzip -l noted
        unzip -v noted.zip
        unzip -lq noted a.txt
        unzip -qql t '*.txt' -x 'caf*'
        unzip -ll locked
        unzip -v DOS
        unzip -l odd
        unzip -l slanted
        unzip -v unknown
        unzip -l t nothing
        unzip -l t nothing a.txt
        unzip -lL DOS 's*'
        unzip -vLL t dos.txt
        unzip -lC t 'dos.*' A.TXT
        unzip -l t '[a-c]*' -x '?.bin'
        unzip -l t '[!a-c]*'
        unzip -l t 'd*.c'
        unzip -l odd '\[x\]'
        unzip -l none
        unzip -l junk
        unzip -l missing
        unzip -l shifted
        unzip -z noted
        unzip -zq noted
        UNZIP=-qq unzip -l t
        UNZIPOPT='-q -q' unzip --ql t
        mkdir t; unzip -l t
        for f in "$REFERENCE"/[ip]*[!t].zip; do unzip -v "$f"; done
        "#,
    );
}

#[test]
fn testing_and_piping() {
    compare(
        r#"
        unzip -t noted
        unzip -tq t
        unzip -tqq t
        unzip -t t a.txt nothing -x other
        unzip -tq t -x zero
        unzip -t bad
        unzip -tq bad
        unzip -tq unknown
        unzip -tq unknown a
        unzip -t locked
        unzip -t -P pw locked
        unzip -t -P wrong locked
        unzip -tq -Pwrong locked a.txt
        unzip -tq shifted
        unzip -tq 't.z*'
        mkdir m; cp t.zip m/1.zip; cp t.zip m/2.zip; unzip -tq 'm/*.zip' | sort
        unzip -p t a.txt DOS.TXT
        unzip -p bad
        unzip -pa t DOS.TXT
        unzip -p t nothing
        unzip -c t DOS.TXT d/ link zero
        unzip -cq t DOS.TXT
        unzip -ca t DOS.TXT
        unzip -tp t > /dev/null
        unzip -l
        "#,
    );
}

#[test]
fn extracting() {
    compare(
        r#"
        unzip noted
        unzip -q t -d out
        unzip -dout/ t 'd/*'
        unzip t -d missing/out
        unzip t a.txt zero -x zero -d out
        unzip t a.txt nothing
        unzip -j t
        unzip -a t
        unzip -aa bare
        unzip -L DOS
        unzip -LL t
        unzip -C t dos.txt
        unzip -D t
        unzip -DD t
        unzip -X t
        umask 077; unzip t; unzip DOS
        unzip odd
        unzip -V odd 'a*'
        unzip slanted
        unzip deflated-link
        unzip shifted
        unzip unknown
        unzip locked
        unzip -P pw locked
        unzip -P wrong locked
        unzip -P wrong locked a.txt
        unzip "$REFERENCE/pkzip-1.10-shrink"
        unzip "$REFERENCE/infozip-3.0-bzip2"
        unzip none
        "#,
    );
}

#[test]
fn overwriting() {
    compare(
        r#"
        unzip t -d src
        unzip twice
        unzip -o twice
        echo old > a.txt; unzip -o t
        echo old > a.txt; unzip -n t
        echo new > a.txt; echo old > zero; touch -d 2001-01-01 zero; unzip -uo t
        echo new > a.txt; echo old > zero; touch -d 2001-01-01 zero; unzip -fo t
        echo old > zero; touch -d 2001-01-01 zero; echo y | unzip -f t
        unzip -uo bare -d src
        printf 'y\nn\nr\nnew\nwhat\nA\n' | unzip t -d src
        printf 'y\nN\n' | unzip t -d src
        UNZIP=-o unzip t -d src
        "#,
    );
}

#[test]
fn zipinfo() {
    compare(
        r#"
        zipinfo noted
        zipinfo -1 t
        zipinfo -1ht t
        zipinfo -2ht t
        zipinfo -s locked
        zipinfo -m DOS
        zipinfo -l locked
        zipinfo -h t
        zipinfo -t t
        zipinfo -T t
        zipinfo -ht t a.txt
        zipinfo --h-t t
        zipinfo -z noted
        zipinfo t -x '*.txt'
        zipinfo -C t dos.txt
        zipinfo t nothing
        zipinfo t nothing a.txt
        zipinfo none
        zipinfo odd
        zipinfo hosts
        zipinfo -t shifted
        ZIPINFO=-l zipinfo t
        unzip -Z t
        unzip -Z1 t
        unzip -Z -l -T t
        for f in "$REFERENCE"/[7ip]*[!t].zip; do zipinfo -m "$f"; done
        "#,
    );
}

#[test]
fn funzip() {
    compare(
        r#"
        funzip t.zip
        cat t.zip | funzip
        head -c 900 t.zip | funzip
        debian zip -q - src/a.txt | funzip
        funzip -pw locked.zip
        funzip -wrong < locked.zip
        funzip locked.zip
        funzip bad.zip > /dev/null
        head -c 300 t.zip | funzip > /dev/null
        funzip junk.zip
        funzip missing
        gzip < src/a.txt | funzip
        "#,
    );
}
