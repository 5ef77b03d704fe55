"""The C API's enumerations.

Generated from zipwright.h by bindings/python/tools/generate_abi.py.
"""

from ._choice import Choice


class Status(Choice):
    """Why a call failed."""

    INVALID_ARGUMENT = 1
    INVALID_STATE = 2
    IO = 3
    OUT_OF_MEMORY = 4
    NOT_ZIP = 5
    TRUNCATED = 6
    CORRUPT = 7
    OVERLAP = 8
    BAD_CRC = 9
    PASSWORD_NEEDED = 10
    WRONG_PASSWORD = 11
    UNSUPPORTED_METHOD = 12
    UNSUPPORTED_CIPHER = 13
    UNSUPPORTED = 14
    NOT_FOUND = 15
    UNSAFE_PATH = 16
    EXISTS = 17
    CANCELLED = 18
    LIMIT_EXCEEDED = 19
    BUFFER_TOO_SMALL = 20
    DUPLICATE_NAME = 21
    TOO_LONG = 22
    SOURCE_CHANGED = 23
    AMBIGUOUS = 25
    AUTHENTICATION_FAILED = 26
    IDENTITY_NEEDED = 27
    WRONG_IDENTITY = 28
    MISSING_VOLUME = 29
    INCOMPATIBLE = 30
    INTERNAL = 31


class Method(Choice):
    """A compression method, by its number in the format."""

    STORE = 0
    SHRINK = 1
    REDUCE1 = 2
    REDUCE2 = 3
    REDUCE3 = 4
    REDUCE4 = 5
    IMPLODE = 6
    DEFLATE = 8
    DEFLATE64 = 9
    DCL = 10
    BZIP2 = 12
    LZMA = 14
    ZSTD = 93
    XZ = 95
    PPMD = 98


class Cipher(Choice):
    """How an entry is encrypted."""

    NONE = 0
    ZIPCRYPTO = 1
    AES128 = 2
    AES192 = 3
    AES256 = 4
    PKWARE_AES128 = 5
    PKWARE_AES192 = 6
    PKWARE_AES256 = 7
    PKWARE_3DES = 8
    PKWARE_3DES_112 = 9
    PKWARE_DES = 10
    PKWARE_RC2 = 11
    PKWARE_RC4 = 12
    UNKNOWN = 13


class Kind(Choice):
    """What an entry stands for."""

    FILE = 0
    DIRECTORY = 1
    SYMLINK = 2
    VOLUME_LABEL = 3
    SPECIAL = 4


class Survey(Choice):
    """How closely to look for oddities."""

    DIRECTORY = 0
    KNOWN = 1
    LOCAL_HEADERS = 2


class OddityKind(Choice):
    """A kind of oddity that reading tolerates."""

    SHIFTED_OFFSETS = 1
    TRAILING_BYTES = 2
    COMMENT_CUT_SHORT = 3
    SEVERAL_END_RECORDS = 4
    END_SIGNATURE = 5
    ENTRY_COUNT = 6
    DIRECTORY_PLACE = 7
    ZIP64_TRAILER = 8
    REPEATED_HEADER = 9
    MISSING_VOLUME = 10
    WRAPPED = 11
    REPEATED_NAME = 12
    ODD_NAME = 13
    ODD_KIND = 14
    MALFORMED_EXTRA = 15
    IMPOSSIBLE_DATE = 16
    JUNK_MODE = 17
    LOCAL_HEADER_DIFFERS = 18
    UNLISTED_BYTES = 19
    DESCRIPTOR = 20


class Profile(Choice):
    """An old reader that an archive must suit."""

    NONE = 0
    PKZIP_0_9 = 1
    PKZIP_1_1 = 2
    PKZIP_2_04 = 3
    DASE = 4


class KeyPadding(Choice):
    """How a key was padded for RSA."""

    PKCS1 = 0
    OAEP_SHA1 = 1


class Skip(Choice):
    """Why an entry was left out."""

    NONE = 0
    EXISTS = 1
    NOT_NEWER = 2
    ABSENT = 3
    LINK = 4
    VOLUME_LABEL = 5
    SPECIAL = 6


class Overwrite(Choice):
    """What to do with a path that is taken."""

    REPLACE = 0
    SKIP = 1
    FAIL = 2
    IF_NEWER = 3
    FRESHEN = 4


class Links(Choice):
    """Which symbolic links to create."""

    CONFINED = 0
    ALLOW = 1
    SKIP = 2


class Modes(Choice):
    """How much of a Unix mode to restore."""

    MASKED = 0
    EXACT = 1
    SPECIAL = 2
    IGNORE = 3


class Zip64(Choice):
    """When to use the Zip64 extensions."""

    AUTO = 0
    NEVER = 1
    ALWAYS = 2


class ExtraPlace(Choice):
    """Which of an entry's extra areas to change."""

    BOTH = 0
    LOCAL = 1
    CENTRAL = 2


class AddMode(Choice):
    """What adding does about names that exist."""

    NEW = 0
    REPLACE = 1
    UPDATE = 2
    FRESHEN = 3


class VerdictKind(Choice):
    """What recovery found out about an entry."""

    SOUND = 0
    UNCHECKED = 1
    DAMAGED = 2
