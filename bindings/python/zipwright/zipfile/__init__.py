"""Stands in for the standard module: `from zipwright import zipfile`.

Its exception classes are the standard ones. docs/python.md lists the additions and differences.
"""

from zipfile import BadZipFile, LargeZipFile

from ._archive import ZipFile, is_zipfile
from ._command import main
from ._compiled import PyZipFile
from ._info import DEFAULT_VERSION, ZipInfo
from ._path import CompleteDirs, Path
from ._reading import ZipExtFile

error = BadZipfile = BadZipFile

ZIP_STORED = 0
ZIP_SHRUNK = 1
ZIP_REDUCED1 = 2
ZIP_REDUCED2 = 3
ZIP_REDUCED3 = 4
ZIP_REDUCED4 = 5
ZIP_IMPLODED = 6
ZIP_DEFLATED = 8
ZIP_DEFLATED64 = 9
ZIP_DCL = 10
ZIP_BZIP2 = 12
ZIP_LZMA = 14
ZIP_ZSTANDARD = 93
ZIP_XZ = 95
ZIP_PPMD = 98

# Programs may assign to the first two, as they do in the standard module.
ZIP64_LIMIT = 0x7FFF_FFFF
ZIP_FILECOUNT_LIMIT = 0xFFFF
ZIP_MAX_COMMENT = 0xFFFF

ZIP64_VERSION = 45
BZIP2_VERSION = 46
LZMA_VERSION = 63

__all__ = [
    "DEFAULT_VERSION",
    "ZIP_BZIP2",
    "ZIP_DCL",
    "ZIP_DEFLATED",
    "ZIP_DEFLATED64",
    "ZIP_IMPLODED",
    "ZIP_LZMA",
    "ZIP_PPMD",
    "ZIP_REDUCED1",
    "ZIP_REDUCED2",
    "ZIP_REDUCED3",
    "ZIP_REDUCED4",
    "ZIP_SHRUNK",
    "ZIP_STORED",
    "ZIP_XZ",
    "ZIP_ZSTANDARD",
    "BadZipFile",
    "BadZipfile",
    "CompleteDirs",
    "LargeZipFile",
    "Path",
    "PyZipFile",
    "ZipExtFile",
    "ZipFile",
    "ZipInfo",
    "error",
    "is_zipfile",
    "main",
]
