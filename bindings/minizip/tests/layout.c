/* Prints every size, offset and constant of the headers. It is built against both sets. */
#include <minizip/mztools.h>
#include <minizip/unzip.h>
#include <minizip/zip.h>
#include <stddef.h>

#define VALUE(name) printf("%s = %lld\n", #name, (long long)(name))
#define FIELD(type, field) (VALUE(offsetof(type, field)), VALUE(sizeof ((type *)0)->field))
#define TWO(type, a, b) (FIELD(type, a), FIELD(type, b))
#define THREE(type, a, b, c) (TWO(type, a, b), FIELD(type, c))

#define TIME(type) \
    (VALUE(sizeof(type)), THREE(type, tm_sec, tm_min, tm_hour), \
     THREE(type, tm_mday, tm_mon, tm_year))
#define GLOBAL(type) (VALUE(sizeof(type)), TWO(type, number_entry, size_comment))
#define POSITION(type) (VALUE(sizeof(type)), TWO(type, pos_in_zip_directory, num_of_file))
#define INFO(type) \
    (VALUE(sizeof(type)), THREE(type, version, version_needed, flag), \
     THREE(type, compression_method, dosDate, crc), TWO(type, compressed_size, uncompressed_size), \
     THREE(type, size_filename, size_file_extra, size_file_comment), \
     THREE(type, disk_num_start, internal_fa, external_fa), FIELD(type, tmu_date))
#define TABLE(type, open, tell, seek) \
    (VALUE(sizeof(type)), THREE(type, open, tell, seek), TWO(type, zread_file, zwrite_file), \
     THREE(type, zclose_file, zerror_file, opaque))

int main(void) {
    TIME(tm_unz), TIME(struct tm_unz_s), TIME(tm_zip), TIME(struct tm_zip_s);
    GLOBAL(unz_global_info), GLOBAL(unz_global_info64);
    POSITION(unz_file_pos), POSITION(unz64_file_pos);
    INFO(unz_file_info), INFO(unz_file_info64);
    TABLE(zlib_filefunc_def, zopen_file, ztell_file, zseek_file);
    TABLE(zlib_filefunc64_def, zopen64_file, ztell64_file, zseek64_file);
    VALUE(sizeof(zlib_filefunc64_32_def));
    TWO(zlib_filefunc64_32_def, zfile_func64, zopen32_file);
    TWO(zlib_filefunc64_32_def, ztell32_file, zseek32_file);
    VALUE(sizeof(zip_fileinfo));
    TWO(zip_fileinfo, tmz_date, dosDate), TWO(zip_fileinfo, internal_fa, external_fa);
    VALUE(sizeof(ZPOS64_T)), VALUE(sizeof(unzFile)), VALUE(sizeof(zipFile));

    VALUE(UNZ_OK), VALUE(UNZ_EOF), VALUE(UNZ_ERRNO), VALUE(UNZ_END_OF_LIST_OF_FILE);
    VALUE(UNZ_PARAMERROR), VALUE(UNZ_BADZIPFILE), VALUE(UNZ_INTERNALERROR), VALUE(UNZ_CRCERROR);
    VALUE(ZIP_OK), VALUE(ZIP_EOF), VALUE(ZIP_ERRNO);
    VALUE(ZIP_PARAMERROR), VALUE(ZIP_BADZIPFILE), VALUE(ZIP_INTERNALERROR);
    VALUE(APPEND_STATUS_CREATE), VALUE(APPEND_STATUS_CREATEAFTER), VALUE(APPEND_STATUS_ADDINZIP);
    VALUE(Z_BZIP2ED), VALUE(DEF_MEM_LEVEL);
    VALUE(ZLIB_FILEFUNC_SEEK_SET), VALUE(ZLIB_FILEFUNC_SEEK_CUR), VALUE(ZLIB_FILEFUNC_SEEK_END);
    VALUE(ZLIB_FILEFUNC_MODE_READ), VALUE(ZLIB_FILEFUNC_MODE_WRITE);
    VALUE(ZLIB_FILEFUNC_MODE_READWRITEFILTER);
    VALUE(ZLIB_FILEFUNC_MODE_EXISTING), VALUE(ZLIB_FILEFUNC_MODE_CREATE);
    return 0;
}
