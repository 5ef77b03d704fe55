/* The one function of the API with a variable number of arguments. */

#include <stdarg.h>
#include <zip.h>

zip_int64_t zip_source_make_command_bitmap(zip_source_cmd_t first, ...) {
    zip_int64_t bitmap = 0;
    va_list rest;
    va_start(rest, first);
    for (int command = (int)first; command >= 0; command = va_arg(rest, int))
        if (command < 63) bitmap |= ZIP_SOURCE_MAKE_COMMAND_BITMASK(command);
    va_end(rest);
    return bitmap;
}
