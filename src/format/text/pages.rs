//! The code pages that this build knows.

use std::ffi::CStr;

pub(super) struct Page {
    /// Microsoft's number for it.
    pub number: u16,
    pub name: &'static CStr,
    pub table: Table,
}

/// Where a page's characters are looked up.
pub(super) enum Table {
    Utf8,
    /// In `oem_cp`, by the page's number.
    Dos,
    #[cfg(feature = "code-pages")]
    Web(&'static encoding_rs::Encoding),
}

macro_rules! pages {
    ($($number:literal $name:literal $($web:ident)?,)*) => {
        &[$(Page { number: $number, name: $name, table: pages!(@table $($web)?) }),*]
    };
    (@table) => { Table::Dos };
    (@table $web:ident) => { Table::Web(&encoding_rs::$web) };
}

pub(super) static UTF_8: Page = Page { number: 65001, name: c"utf-8", table: Table::Utf8 };

/// The commonest come first in each list, since a password is spelt in this order.
pub(super) static DOS: &[Page] = pages![
    437 c"cp437",
    850 c"cp850",
    866 c"cp866",
    852 c"cp852",
    720 c"cp720",
    737 c"cp737",
    775 c"cp775",
    855 c"cp855",
    857 c"cp857",
    858 c"cp858",
    860 c"cp860",
    861 c"cp861",
    862 c"cp862",
    863 c"cp863",
    864 c"cp864",
    865 c"cp865",
    869 c"cp869",
    874 c"cp874",
];

#[cfg(not(feature = "code-pages"))]
static OTHERS: &[Page] = &[];

#[cfg(feature = "code-pages")]
static OTHERS: &[Page] = pages![
    1252 c"windows-1252" WINDOWS_1252_INIT,
    1251 c"windows-1251" WINDOWS_1251_INIT,
    1250 c"windows-1250" WINDOWS_1250_INIT,
    936 c"gbk" GBK_INIT,
    932 c"shift_jis" SHIFT_JIS_INIT,
    950 c"big5" BIG5_INIT,
    949 c"euc-kr" EUC_KR_INIT,
    1253 c"windows-1253" WINDOWS_1253_INIT,
    1254 c"windows-1254" WINDOWS_1254_INIT,
    1255 c"windows-1255" WINDOWS_1255_INIT,
    1256 c"windows-1256" WINDOWS_1256_INIT,
    1257 c"windows-1257" WINDOWS_1257_INIT,
    1258 c"windows-1258" WINDOWS_1258_INIT,
    10000 c"macintosh" MACINTOSH_INIT,
    10007 c"x-mac-cyrillic" X_MAC_CYRILLIC_INIT,
    20866 c"koi8-r" KOI8_R_INIT,
    21866 c"koi8-u" KOI8_U_INIT,
    28592 c"iso-8859-2" ISO_8859_2_INIT,
    28593 c"iso-8859-3" ISO_8859_3_INIT,
    28594 c"iso-8859-4" ISO_8859_4_INIT,
    28595 c"iso-8859-5" ISO_8859_5_INIT,
    28596 c"iso-8859-6" ISO_8859_6_INIT,
    28597 c"iso-8859-7" ISO_8859_7_INIT,
    28598 c"iso-8859-8" ISO_8859_8_INIT,
    28603 c"iso-8859-13" ISO_8859_13_INIT,
    28605 c"iso-8859-15" ISO_8859_15_INIT,
    51932 c"euc-jp" EUC_JP_INIT,
    54936 c"gb18030" GB18030_INIT,
];

/// Names that are neither a page's own nor its number after a prefix, without punctuation.
pub(super) const ALIASES: &[(&str, u16)] = &[
    ("sjis", 932),
    ("windows31j", 932),
    ("mskanji", 932),
    ("gb2312", 936),
    ("euccn", 936),
    ("uhc", 949),
    ("ksc5601", 949),
    ("ksc56011987", 949),
    ("big5hkscs", 950),
    ("tis620", 874),
    ("latin1", 1252),
    ("iso88591", 1252),
    ("latin2", 28592),
    ("latin5", 1254),
    ("iso88599", 1254),
    ("latin9", 28605),
    ("macroman", 10000),
    ("maccyrillic", 10007),
];

/// Every page, with UTF-8 first.
pub(super) fn all() -> impl Iterator<Item = &'static Page> {
    [&UTF_8].into_iter().chain(DOS).chain(OTHERS)
}
