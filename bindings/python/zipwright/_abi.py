"""The C API as ctypes sees it.

Generated from zipwright.h by bindings/python/tools/generate_abi.py.
"""

# fmt: off
import ctypes as c
from typing import Any

from ._struct import Struct

ZW_OPEN_STRICT = 1
ZW_FIND_IGNORE_CASE = 1
ZW_WHOLE_ARCHIVE = 18446744073709551615
ZW_ENTRY_READ_LOCAL = 1
ZW_EXTRA_LOCAL = 1
ZW_READ_RAW = 1
ZW_READ_DECRYPT_AHEAD = 2
ZW_EXTRACT_OWNERS = 1
ZW_EXTRACT_NO_TIMES = 2
ZW_EXTRACT_TEXT_LF = 4
ZW_EXTRACT_TEXT_CRLF = 8
ZW_EXTRACT_ALL_TEXT = 16
ZW_ITEM_OWNER = 1
ZW_ITEM_TEXT = 2
ZW_GZIP_TEXT = 1
ZW_GZIP_HAS_HOST = 2
ZW_GZIP_READ_BY_MEMBER = 1
ZW_GZIP_READ_ALLOW_TRAILING = 2
ZW_GZIP_WRITE_STORE = 1
ZW_WRITER_KEEP_METHOD = 1
ZW_WRITER_NO_TIMESTAMPS = 2
ZW_WRITER_UNCHECKED_NAMES = 4
ZW_WRITER_REPRODUCIBLE = 8
ZW_ADD_OWNER = 1
ZW_ADD_DOS_TIME = 2
ZW_ADD_ATTRIBUTES = 4
ZW_ADD_NOT_UTF8 = 8
ZW_ADD_UTF8 = 16
ZW_ADD_DESCRIPTOR = 32
ZW_ADD_MADE_BY = 64
ZW_PACK_NO_RECURSION = 1
ZW_PACK_FOLLOW_LINKS = 2
ZW_PACK_OWNERS = 4
ZW_CHANGE_MODE = 1
ZW_CHANGE_DOS_TIME = 2
ZW_CHANGE_EXTERNAL_ATTRIBUTES = 4
ZW_CHANGE_INTERNAL_ATTRIBUTES = 8
ZW_CHANGE_MADE_BY = 16
ZW_CHANGE_UTF8 = 32
ZW_CHANGE_NOT_UTF8 = 64
ZW_RAW_CONTENTS = 1
ZW_RAW_COMPRESSED_SIZE = 2
ZW_SIZE_NOT_YET_KNOWN = 18446744073709551615
ZW_COMMIT_IN_PLACE = 1
ZW_OK = 0
ZW_VALUE_NUMBER = 1
ZW_VALUE_TIME = 2
ZW_VALUE_TEXT = 3
ZW_VALUE_BYTES = 4
ZW_REPORT_FAILURES = 0
ZW_REPORT_SKIPPED = 1
ZW_REPORT_WARNINGS = 2

class zw_source(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("context", c.c_void_p),
        ("size", c.c_uint64),
        ("read_at", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t, c.c_uint64)),
        ("release", c.CFUNCTYPE(None, c.c_void_p)),
    )

class zw_open_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("max_path_depth", c.c_uint32),
        ("max_entries", c.c_uint64),
        ("max_total_bytes", c.c_uint64),
        ("max_ratio", c.c_uint64),
        ("max_decoder_memory", c.c_uint64),
        ("password", c.c_char_p),
        ("password_callback", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_char_p, c.c_uint32, c.c_void_p, c.c_size_t)),
        ("password_context", c.c_void_p),
        ("volume_callback", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_uint32, c.c_void_p)),
        ("volume_context", c.c_void_p),
        ("encoding", c.c_char_p),
        ("identity", c.c_void_p),
    )

class zw_archive_info(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("entry_count", c.c_uint64),
        ("prefix_size", c.c_uint64),
        ("comment", c.c_char_p),
        ("raw_comment", c.POINTER(c.c_char)),
        ("raw_comment_size", c.c_size_t),
        ("extra", c.POINTER(c.c_char)),
        ("extra_size", c.c_size_t),
        ("signature", c.POINTER(c.c_char)),
        ("signature_size", c.c_size_t),
        ("is_zip64", c.c_uint32),
        ("volume_count", c.c_uint32),
        ("directory_method", c.c_uint32),
        ("directory_cipher", c.c_uint32),
    )

class zw_warning(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("message", c.c_char_p),
        ("count", c.c_uint64),
        ("kind", c.c_uint32),
        ("is_ambiguous", c.c_uint32),
    )

class zw_breach(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("message", c.c_char_p),
        ("entry", c.c_uint64),
    )

class zw_time(Struct):
    _fields_ = (
        ("seconds", c.c_int64),
        ("nanoseconds", c.c_uint32),
        ("is_set", c.c_uint32),
    )

class zw_entry_info(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("index", c.c_uint64),
        ("name", c.c_char_p),
        ("raw_name", c.POINTER(c.c_char)),
        ("raw_name_size", c.c_size_t),
        ("comment", c.c_char_p),
        ("raw_comment", c.POINTER(c.c_char)),
        ("raw_comment_size", c.c_size_t),
        ("extra", c.POINTER(c.c_char)),
        ("extra_size", c.c_size_t),
        ("size", c.c_uint64),
        ("compressed_size", c.c_uint64),
        ("header_offset", c.c_uint64),
        ("data_offset", c.c_uint64),
        ("modified", zw_time),
        ("accessed", zw_time),
        ("created", zw_time),
        ("uid", c.c_int64),
        ("gid", c.c_int64),
        ("crc32", c.c_uint32),
        ("method", c.c_uint32),
        ("cipher", c.c_uint32),
        ("kind", c.c_uint32),
        ("unix_mode", c.c_uint32),
        ("external_attributes", c.c_uint32),
        ("volume", c.c_uint32),
        ("host", c.c_uint32),
        ("internal_attributes", c.c_uint16),
        ("flags", c.c_uint16),
        ("version_made_by", c.c_uint16),
        ("version_needed", c.c_uint16),
        ("dos_date", c.c_uint16),
        ("dos_time", c.c_uint16),
        ("reserved", c.c_uint32),
    )

class zw_extra_block(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("data", c.POINTER(c.c_char)),
        ("size", c.c_size_t),
        ("name", c.c_char_p),
        ("problem", c.c_char_p),
        ("value_count", c.c_size_t),
        ("id", c.c_uint32),
        ("reserved", c.c_uint32),
    )

class zw_extra_value(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("name", c.c_char_p),
        ("data", c.POINTER(c.c_char)),
        ("size", c.c_size_t),
        ("number", c.c_uint64),
        ("time", zw_time),
        ("kind", c.c_uint32),
        ("reserved", c.c_uint32),
    )

class zw_wrapped_key(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("padding", c.c_uint32),
        ("key_hash", c.POINTER(c.c_char)),
        ("key_hash_size", c.c_size_t),
        ("ciphertext", c.POINTER(c.c_char)),
        ("ciphertext_size", c.c_size_t),
    )

class zw_read_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("password", c.c_char_p),
        ("password_size", c.c_size_t),
    )

class zw_report_note(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("index", c.c_uint64),
        ("name", c.c_char_p),
        ("message", c.c_char_p),
        ("offset", c.c_int64),
        ("status", c.c_int32),
        ("os_error", c.c_int32),
        ("skip", c.c_uint32),
        ("reserved", c.c_uint32),
    )

class zw_progress(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("entries_done", c.c_uint64),
        ("entries_total", c.c_uint64),
        ("bytes_done", c.c_uint64),
        ("bytes_total", c.c_uint64),
        ("name", c.c_char_p),
    )

class zw_verify_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("threads", c.c_uint32),
        ("selection", c.POINTER(c.c_uint64)),
        ("selection_count", c.c_size_t),
        ("progress", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_void_p)),
        ("progress_context", c.c_void_p),
    )

class zw_extract_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("threads", c.c_uint32),
        ("overwrite", c.c_uint32),
        ("links", c.c_uint32),
        ("modes", c.c_uint32),
        ("reserved", c.c_uint32),
        ("selection", c.POINTER(c.c_uint64)),
        ("selection_count", c.c_size_t),
        ("progress", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_void_p)),
        ("progress_context", c.c_void_p),
    )

class zw_item(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("name", c.c_char_p),
        ("modified", zw_time),
        ("accessed", zw_time),
        ("uid", c.c_int64),
        ("gid", c.c_int64),
        ("flags", c.c_uint32),
        ("kind", c.c_uint32),
        ("unix_mode", c.c_uint32),
        ("reserved", c.c_uint32),
    )

class zw_gzip_read_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("password", c.c_char_p),
        ("max_total_bytes", c.c_uint64),
    )

class zw_gzip_input(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("context", c.c_void_p),
        ("read", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t)),
        ("next_part", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_uint32)),
        ("release", c.CFUNCTYPE(None, c.c_void_p)),
    )

class zw_gzip_header(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("name", c.c_char_p),
        ("comment", c.c_char_p),
        ("extra", c.POINTER(c.c_char)),
        ("extra_size", c.c_size_t),
        ("modified", zw_time),
        ("flags", c.c_uint32),
        ("host", c.c_uint32),
    )

class zw_gzip_write_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("threads", c.c_uint32),
        ("level", c.c_uint32),
        ("header", c.POINTER(zw_gzip_header)),
    )

class zw_sink(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("context", c.c_void_p),
        ("write", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t)),
        ("write_at", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t, c.c_uint64)),
        ("truncate", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_uint64)),
        ("release", c.CFUNCTYPE(None, c.c_void_p)),
        ("next_volume", c.CFUNCTYPE(c.c_int64, c.c_void_p)),
        ("volume_size", c.c_uint64),
    )

class zw_add_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("mode", c.c_uint32),
        ("modified", zw_time),
        ("size", c.c_uint64),
        ("uid", c.c_uint32),
        ("gid", c.c_uint32),
        ("zip64", c.c_uint32),
        ("external_attributes", c.c_uint32),
        ("internal_attributes", c.c_uint16),
        ("version_made_by", c.c_uint16),
        ("version_needed", c.c_uint16),
        ("dos_date", c.c_uint16),
        ("dos_time", c.c_uint16),
        ("comment", c.c_char_p),
        ("comment_size", c.c_size_t),
        ("local_extra", c.POINTER(c.c_char)),
        ("local_extra_size", c.c_size_t),
        ("central_extra", c.POINTER(c.c_char)),
        ("central_extra_size", c.c_size_t),
    )

class zw_pack_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("reserved", c.c_uint32),
    )

class zw_writer_options(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("threads", c.c_uint32),
        ("zip64", c.c_uint32),
        ("progress", c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_void_p)),
        ("progress_context", c.c_void_p),
        ("profile", c.c_uint32),
        ("alignment", c.c_uint32),
        ("source_date", c.c_int64),
    )

class zw_entry_changes(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("mode", c.c_uint32),
        ("modified", zw_time),
        ("external_attributes", c.c_uint32),
        ("internal_attributes", c.c_uint16),
        ("version_made_by", c.c_uint16),
        ("dos_date", c.c_uint16),
        ("dos_time", c.c_uint16),
        ("name", c.c_char_p),
        ("comment", c.c_char_p),
        ("comment_size", c.c_size_t),
        ("local_extra", c.POINTER(c.c_char)),
        ("local_extra_size", c.c_size_t),
        ("central_extra", c.POINTER(c.c_char)),
        ("central_extra_size", c.c_size_t),
    )

class zw_raw_format(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("flags", c.c_uint32),
        ("method", c.c_uint32),
        ("header_flags", c.c_uint16),
        ("crc32", c.c_uint32),
        ("size", c.c_uint64),
        ("compressed_size", c.c_uint64),
    )

class zw_written_entry(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("header_offset", c.c_uint64),
        ("size", c.c_uint64),
        ("compressed_size", c.c_uint64),
        ("crc32", c.c_uint32),
        ("method", c.c_uint32),
        ("header_flags", c.c_uint16),
        ("version_needed", c.c_uint16),
        ("dos_date", c.c_uint16),
        ("dos_time", c.c_uint16),
        ("central_extra", c.POINTER(c.c_char)),
        ("central_extra_size", c.c_size_t),
    )

class zw_input(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("context", c.c_void_p),
        ("read", c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t)),
        ("release", c.CFUNCTYPE(None, c.c_void_p)),
    )

class zw_added(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("added", c.c_uint64),
        ("replaced", c.c_uint64),
        ("ignored", c.c_uint64),
        ("skipped", c.c_uint64),
    )

class zw_verdict(Struct):
    _fields_ = (
        ("struct_size", c.c_size_t),
        ("message", c.c_char_p),
        ("kind", c.c_uint32),
        ("status", c.c_int32),
    )

# The type of each function's result, and then those of its arguments.
FUNCTIONS: dict[str, list[Any]] = {
    "zw_version": [c.c_char_p],
    "zw_status_name": [c.c_char_p, c.c_int32],
    "zw_error_message": [c.c_char_p],
    "zw_error_entry": [c.c_char_p],
    "zw_error_offset": [c.c_int64],
    "zw_error_errno": [c.c_int],
    "zw_method_name": [c.c_char_p, c.c_uint32],
    "zw_cipher_name": [c.c_char_p, c.c_uint32],
    "zw_archive_open_path": [c.c_int32, c.c_char_p, c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_archive_open_fd": [c.c_int32, c.c_int, c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_archive_open_memory": [c.c_int32, c.c_void_p, c.c_size_t, c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_archive_open_source": [c.c_int32, c.POINTER(zw_source), c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_archive_free": [None, c.c_void_p],
    "zw_archive_count": [c.c_uint64, c.c_void_p],
    "zw_archive_get_info": [c.c_int32, c.c_void_p, c.POINTER(zw_archive_info)],
    "zw_archive_find": [c.c_int32, c.c_void_p, c.c_char_p, c.c_uint32, c.POINTER(c.c_uint64)],
    "zw_archive_open_listing": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p)],
    "zw_archive_get_warnings": [c.c_int32, c.c_void_p, c.c_uint32, c.POINTER(c.c_void_p)],
    "zw_warnings_count": [c.c_uint64, c.c_void_p],
    "zw_warnings_get": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_warning)],
    "zw_warnings_free": [None, c.c_void_p],
    "zw_archive_check": [c.c_int32, c.c_void_p, c.c_uint32, c.POINTER(c.c_void_p)],
    "zw_breaches_count": [c.c_uint64, c.c_void_p],
    "zw_breaches_get": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_breach)],
    "zw_breaches_free": [None, c.c_void_p],
    "zw_archive_get_entry": [c.c_int32, c.c_void_p, c.c_uint64, c.c_uint32, c.POINTER(zw_entry_info)],
    "zw_archive_read_local_extra": [c.c_int32, c.c_void_p, c.c_uint64, c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_extra_create": [c.c_int32, c.c_void_p, c.c_size_t, c.POINTER(c.c_void_p)],
    "zw_extra_open": [c.c_int32, c.c_void_p, c.c_uint64, c.c_uint32, c.POINTER(c.c_void_p)],
    "zw_extra_count": [c.c_size_t, c.c_void_p],
    "zw_extra_find": [c.c_int32, c.c_void_p, c.c_uint16, c.POINTER(c.c_size_t)],
    "zw_extra_get_block": [c.c_int32, c.c_void_p, c.c_size_t, c.POINTER(zw_extra_block)],
    "zw_extra_get_value": [c.c_int32, c.c_void_p, c.c_size_t, c.c_size_t, c.POINTER(zw_extra_value)],
    "zw_extra_find_value": [c.c_int32, c.c_void_p, c.c_uint16, c.c_char_p, c.POINTER(zw_extra_value)],
    "zw_extra_add": [c.c_int32, c.c_void_p, c.c_uint16, c.c_void_p, c.c_size_t],
    "zw_extra_remove": [c.c_int32, c.c_void_p, c.c_size_t],
    "zw_extra_get_bytes": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p), c.POINTER(c.c_size_t)],
    "zw_extra_free": [None, c.c_void_p],
    "zw_archive_read_link_target": [c.c_int32, c.c_void_p, c.c_uint64, c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_method_can_read": [c.c_bool, c.c_uint32],
    "zw_method_can_write": [c.c_bool, c.c_uint32],
    "zw_archive_set_password": [c.c_int32, c.c_void_p, c.c_char_p],
    "zw_archive_set_password_bytes": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t],
    "zw_archive_set_password_callback": [c.c_int32, c.c_void_p, c.CFUNCTYPE(c.c_int, c.c_void_p, c.c_char_p, c.c_uint32, c.c_void_p, c.c_size_t), c.c_void_p],
    "zw_encoding_name": [c.c_char_p, c.c_size_t],
    "zw_archive_get_encoding": [c.c_int32, c.c_void_p, c.POINTER(c.c_char_p)],
    "zw_archive_get_name_encoding": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(c.c_char_p)],
    "zw_identity_open_path": [c.c_int32, c.c_char_p, c.c_char_p, c.POINTER(c.c_void_p)],
    "zw_identity_open_memory": [c.c_int32, c.c_void_p, c.c_size_t, c.c_char_p, c.POINTER(c.c_void_p)],
    "zw_identity_open_callback": [c.c_int32, c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_void_p, c.c_size_t), c.c_void_p, c.CFUNCTYPE(None, c.c_void_p), c.POINTER(c.c_void_p)],
    "zw_identity_free": [None, c.c_void_p],
    "zw_archive_set_identity": [c.c_int32, c.c_void_p, c.c_void_p],
    "zw_cipher_can_read": [c.c_bool, c.c_uint32],
    "zw_cipher_can_write": [c.c_bool, c.c_uint32],
    "zw_reader_open": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_read_options), c.POINTER(c.c_void_p)],
    "zw_reader_read": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_reader_seek": [c.c_int32, c.c_void_p, c.c_uint64],
    "zw_reader_position": [c.c_uint64, c.c_void_p],
    "zw_reader_free": [None, c.c_void_p],
    "zw_archive_read": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_read_options), c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_report_succeeded": [c.c_uint64, c.c_void_p],
    "zw_report_bytes": [c.c_uint64, c.c_void_p],
    "zw_report_count": [c.c_uint64, c.c_void_p, c.c_uint32],
    "zw_report_get": [c.c_int32, c.c_void_p, c.c_uint32, c.c_uint64, c.POINTER(zw_report_note)],
    "zw_report_free": [None, c.c_void_p],
    "zw_archive_verify": [c.c_int32, c.c_void_p, c.POINTER(zw_verify_options), c.POINTER(c.c_void_p)],
    "zw_archive_extract": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(zw_extract_options), c.POINTER(c.c_void_p)],
    "zw_destination_open": [c.c_int32, c.c_char_p, c.POINTER(zw_extract_options), c.POINTER(c.c_void_p)],
    "zw_destination_set_overwrite": [c.c_int32, c.c_void_p, c.c_uint32],
    "zw_destination_place": [c.c_int32, c.c_void_p, c.POINTER(zw_item), c.CFUNCTYPE(c.c_int64, c.c_void_p, c.c_void_p, c.c_size_t), c.c_void_p, c.POINTER(c.c_uint32)],
    "zw_destination_finish": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p)],
    "zw_destination_free": [None, c.c_void_p],
    "zw_gzip_reader_open_path": [c.c_int32, c.c_char_p, c.POINTER(zw_gzip_read_options), c.POINTER(c.c_void_p)],
    "zw_gzip_reader_open_fd": [c.c_int32, c.c_int, c.POINTER(zw_gzip_read_options), c.POINTER(c.c_void_p)],
    "zw_gzip_reader_open_memory": [c.c_int32, c.c_void_p, c.c_size_t, c.POINTER(zw_gzip_read_options), c.POINTER(c.c_void_p)],
    "zw_gzip_reader_open_input": [c.c_int32, c.POINTER(zw_gzip_input), c.POINTER(zw_gzip_read_options), c.POINTER(c.c_void_p)],
    "zw_gzip_reader_next_member": [c.c_int32, c.c_void_p, c.POINTER(zw_gzip_header)],
    "zw_gzip_reader_read": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_gzip_reader_free": [None, c.c_void_p],
    "zw_gzip_writer_create_path": [c.c_int32, c.c_char_p, c.POINTER(zw_gzip_write_options), c.POINTER(c.c_void_p)],
    "zw_gzip_writer_create_fd": [c.c_int32, c.c_int, c.POINTER(zw_gzip_write_options), c.POINTER(c.c_void_p)],
    "zw_gzip_writer_create_memory": [c.c_int32, c.POINTER(zw_gzip_write_options), c.POINTER(c.c_void_p)],
    "zw_gzip_writer_create_sink": [c.c_int32, c.POINTER(zw_sink), c.POINTER(zw_gzip_write_options), c.POINTER(c.c_void_p)],
    "zw_gzip_writer_write": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t],
    "zw_gzip_writer_flush": [c.c_int32, c.c_void_p],
    "zw_gzip_writer_next_member": [c.c_int32, c.c_void_p, c.POINTER(zw_gzip_header)],
    "zw_gzip_writer_finish": [c.c_int32, c.c_void_p],
    "zw_gzip_writer_get_memory": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p), c.POINTER(c.c_size_t)],
    "zw_gzip_writer_free": [None, c.c_void_p],
    "zw_writer_set_compression": [c.c_int32, c.c_void_p, c.c_uint32, c.c_int32],
    "zw_writer_set_password": [c.c_int32, c.c_void_p, c.c_char_p, c.c_size_t, c.c_uint32],
    "zw_writer_set_comment": [c.c_int32, c.c_void_p, c.c_char_p, c.c_size_t],
    "zw_writer_write_stub": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t],
    "zw_writer_finish": [c.c_int32, c.c_void_p],
    "zw_writer_get_memory": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p), c.POINTER(c.c_size_t)],
    "zw_writer_free": [None, c.c_void_p],
    "zw_writer_add_bytes": [c.c_int32, c.c_void_p, c.c_char_p, c.c_void_p, c.c_size_t, c.POINTER(zw_add_options)],
    "zw_writer_add_directory": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(zw_add_options)],
    "zw_writer_add_symlink": [c.c_int32, c.c_void_p, c.c_char_p, c.c_char_p, c.POINTER(zw_add_options)],
    "zw_writer_begin_entry": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(zw_add_options)],
    "zw_writer_write": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t],
    "zw_writer_end_entry": [c.c_int32, c.c_void_p],
    "zw_writer_add_path": [c.c_int32, c.c_void_p, c.c_char_p, c.c_char_p, c.POINTER(zw_pack_options)],
    "zw_writer_skipped": [c.c_char_p, c.c_void_p, c.c_size_t],
    "zw_writer_create_path": [c.c_int32, c.c_char_p, c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_writer_create_split": [c.c_int32, c.c_char_p, c.c_uint64, c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_writer_create_fd": [c.c_int32, c.c_int, c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_writer_create_memory": [c.c_int32, c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_writer_create_sink": [c.c_int32, c.POINTER(zw_sink), c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_writer_start_after": [c.c_int32, c.c_void_p, c.c_uint64],
    "zw_archive_append_offset": [c.c_uint64, c.c_void_p],
    "zw_writer_continue": [c.c_int32, c.c_void_p, c.c_void_p],
    "zw_writer_copy_entry": [c.c_int32, c.c_void_p, c.c_void_p, c.c_uint64, c.POINTER(zw_entry_changes)],
    "zw_writer_begin_raw_entry": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(zw_raw_format), c.POINTER(zw_add_options)],
    "zw_writer_end_raw_entry": [c.c_int32, c.c_void_p, c.c_uint32, c.c_uint64],
    "zw_writer_get_last_entry": [c.c_int32, c.c_void_p, c.POINTER(zw_written_entry)],
    "zw_writer_get_offset": [c.c_int32, c.c_void_p, c.POINTER(c.c_uint64)],
    "zw_writer_flush": [c.c_int32, c.c_void_p],
    "zw_writer_revise_entry": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_entry_changes)],
    "zw_writer_forget_entry": [c.c_int32, c.c_void_p, c.c_uint64],
    "zw_forward_open": [c.c_int32, c.POINTER(zw_input), c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_forward_open_fd": [c.c_int32, c.c_int, c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_forward_next": [c.c_int32, c.c_void_p, c.POINTER(c.c_int)],
    "zw_forward_get_entry": [c.c_int32, c.c_void_p, c.POINTER(zw_entry_info)],
    "zw_forward_read": [c.c_int32, c.c_void_p, c.c_void_p, c.c_size_t, c.POINTER(c.c_size_t)],
    "zw_forward_verify": [c.c_int32, c.c_void_p, c.POINTER(zw_verify_options), c.POINTER(c.c_void_p)],
    "zw_forward_extract": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(zw_extract_options), c.POINTER(c.c_void_p)],
    "zw_forward_finish": [c.c_int32, c.c_void_p, c.POINTER(c.c_void_p)],
    "zw_forward_free": [None, c.c_void_p],
    "zw_editor_open": [c.c_int32, c.c_char_p, c.POINTER(zw_writer_options), c.POINTER(c.c_void_p)],
    "zw_editor_archive": [c.c_void_p, c.c_void_p],
    "zw_editor_find": [c.c_int32, c.c_void_p, c.c_char_p, c.POINTER(c.c_uint64)],
    "zw_editor_set_compression": [c.c_int32, c.c_void_p, c.c_uint32, c.c_int32],
    "zw_editor_set_password": [c.c_int32, c.c_void_p, c.c_char_p, c.c_size_t, c.c_uint32],
    "zw_editor_set_comment": [c.c_int32, c.c_void_p, c.c_char_p, c.c_size_t],
    "zw_editor_delete": [c.c_int32, c.c_void_p, c.c_uint64],
    "zw_editor_rename": [c.c_int32, c.c_void_p, c.c_char_p, c.c_char_p],
    "zw_editor_change": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_entry_changes)],
    "zw_editor_set_extra": [c.c_int32, c.c_void_p, c.c_uint64, c.c_uint32, c.c_uint16, c.c_void_p, c.c_size_t],
    "zw_editor_remove_extra": [c.c_int32, c.c_void_p, c.c_uint64, c.c_uint32, c.c_uint16],
    "zw_editor_commit": [c.c_int32, c.c_void_p, c.c_uint32],
    "zw_editor_roll_back": [c.c_int32, c.c_char_p],
    "zw_editor_free": [None, c.c_void_p],
    "zw_editor_add_bytes": [c.c_int32, c.c_void_p, c.c_char_p, c.c_void_p, c.c_size_t, c.POINTER(zw_add_options), c.c_uint32],
    "zw_editor_add_path": [c.c_int32, c.c_void_p, c.c_char_p, c.c_char_p, c.POINTER(zw_pack_options), c.c_uint32, c.POINTER(zw_added)],
    "zw_editor_copy_entry": [c.c_int32, c.c_void_p, c.c_void_p, c.c_uint64, c.POINTER(zw_entry_changes), c.c_uint32],
    "zw_recovery_open_path": [c.c_int32, c.c_char_p, c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_recovery_open_source": [c.c_int32, c.POINTER(zw_source), c.POINTER(zw_open_options), c.POINTER(c.c_void_p)],
    "zw_recovery_archive": [c.c_void_p, c.c_void_p],
    "zw_recovery_get_verdict": [c.c_int32, c.c_void_p, c.c_uint64, c.POINTER(zw_verdict)],
    "zw_recovery_lost_name": [c.c_char_p, c.c_void_p, c.c_uint64],
    "zw_writer_add_recovered": [c.c_int32, c.c_void_p, c.c_void_p],
    "zw_recovery_free": [None, c.c_void_p],
}
