#include "models/nsim/diagnose.h"

#include "support/embedded.h"
#include "translator/c/complaint.h"
#include "translator/c/macros.h"

#include <string.h>

static bool is_mpi_name(const char *name) {
    return has_prefix(name, "MPI_") || has_prefix(name, "MGEN_") || has_prefix(name, "PMPI_") ||
           has_prefix(name, "MPIX_");
}

const char *next_mpi_name(Arena *arena, const char **text) {
    for (size_t length = 0; **text; *text += length > 0 ? length : 1) {
        length = strspn(*text, C_NAME_CHARACTERS);
        if (is_mpi_name(*text) && (*text)[length - 1] != '_') {
            *text += length;
            return arena_copy(arena, *text - length, length);
        }
    }
    return NULL;
}

// The names of MPI that the log says are unknown.
static StringList unsupported_in(Arena *arena, const char *log) {
    static const char *const SIGNS[] = {"implicit declaration", "undeclared", "unknown type name",
                                        "undefined reference"};
    StringList names = {0};
    for (size_t length = 0; *log; log += length + (log[length] == '\n')) {
        length = strcspn(log, "\n");
        const char *line = arena_copy(arena, log, length);
        const char *error = strstr(line, ": ");
        const char *said = error ? arena_copy(arena, error, strcspn(error, ";")) : "";
        for (size_t i = 0; i < COUNT_OF(SIGNS); i++) {
            const char *rest = said;
            const char *name = strstr(said, SIGNS[i]) ? next_mpi_name(arena, &rest) : NULL;
            if (name)
                texts_add_once(arena, &names, name);
        }
    }
    return names;
}

static const char *message_for(Arena *arena, const char *log, const Complaint *complaint,
                               const char *missing) {
    const StringList names = unsupported_in(arena, log);
    for (uint32_t i = 0; i < names.count; i++) {
        if (has_prefix(names.items[i], "MGEN_") &&
            strstr(embedded_text("models/nsim/runtime/mgen-mpi.h"), names.items[i]))
            return arena_printf(arena, "%s needs #include \"mgen-mpi.h\"", names.items[i]);
    }
    if (names.count > 0 && (!complaint->message || strstr(complaint->message, names.items[0])))
        return arena_printf(arena, "taico net does not support %s", text_join(arena, &names, ", "));
    if (!complaint->message && missing)
        return arena_printf(arena, "'%s' is never defined; name each of the program's C files",
                            missing);
    return complaint->message;
}

static const Source *source_of_complaint(Arena *arena, const Sources *sources,
                                         const Complaint *complaint) {
    for (uint32_t i = 0; i < sources->count; i++) {
        if (strcmp(sources->items[i].name, complaint->file) == 0)
            return &sources->items[i];
    }
    return complaint_included_source(arena, complaint);
}

// The user cannot look into those that taico supplies.
static bool is_supplied(const char *file) {
    return has_suffix(file, "mpi.h") || has_suffix(file, MACROS_HEADER);
}

// The linker knows no lines, so the first mention stands for the place.
static void fail_at_mention(Arena *arena, const Sources *sources, const char *name,
                            const char *message) {
    for (const Source *source = sources->items; source < sources->items + sources->count;
         source++) {
        const char *mention = find_c_name(source->text, source->length, name);
        if (mention)
            fail_at(arena, (Place){source, (uint32_t)(mention - source->text)}, "%s", message);
    }
}

void diagnose_build(Arena *arena, const Sources *sources, const char *log) {
    Complaint complaint = complaint_find(arena, log, sources->items[0].name);
    for (uint32_t i = 1; i < sources->count; i++) {
        if (complaint.message && !source_of_complaint(arena, sources, &complaint))
            complaint = complaint_find(arena, log, sources->items[i].name);
    }
    const char *missing = complaint_of_linker(arena, log);
    const char *message = message_for(arena, log, &complaint, missing);
    const Source *source =
        complaint.message ? source_of_complaint(arena, sources, &complaint) : NULL;
    if (!message || arena->error->kind == ERROR_INTERRUPTED)
        arena_escape(arena);
    if (!source && missing)
        fail_at_mention(arena, sources, missing, message);
    if (!source && (!complaint.message || is_supplied(complaint.file)))
        arena_fail(arena, ERROR_FAILED, "%s", message);
    complaint_fail(arena, &complaint, source, message);
}
