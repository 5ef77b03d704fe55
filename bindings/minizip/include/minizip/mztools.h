/* Repairing archives, in zipwright's drop-in for minizip. */
#ifndef _zip_tools_H
#define _zip_tools_H

#include "unzip.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes what can be saved of the archive `damaged` as a new archive, `repaired`.
 *
 * `entries` gets the number of entries saved, and `bytes` their size in the archive. Either may be
 * NULL. No file is made at `scratch`. Returns Z_OK, Z_STREAM_ERROR if a file cannot be opened, or
 * Z_ERRNO if reading or writing fails. */
int unzRepair(const char *damaged, const char *repaired, const char *scratch, uLong *entries,
              uLong *bytes);

#ifdef __cplusplus
}
#endif

#endif
