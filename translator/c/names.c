#include "translator/c/names.h"

#include <string.h>

const char *find_c_name(const char *text, size_t length, const char *name) {
    const size_t size = strlen(name);
    for (const char *found = text;
         (found = memmem(found, length - (size_t)(found - text), name, size)); found++) {
        if ((found == text || !is_c_name_byte(found[-1])) && !is_c_name_byte(found[size]))
            return found;
    }
    return NULL;
}
