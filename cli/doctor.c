#include "boards/tools.h"
#include "cli/commands.h"
#include "models/markov/vectors.h"
#include "support/compiler.h"
#include "support/outside.h"

typedef struct {
    Session *session;
    const char *folder; // in which to ask a tool for its version
    TextTable table;
    StringList advice;
    json_t *tools;
} Visit;

typedef struct {
    const Visit *visit;
    const Family *family;
    const FlowTool *wanted;
    Tool found;
} Search;

// The path is NULL if the tool is missing, and the error then says how to get it.
static void note(Visit *visit, const char *use, const char *name, const char *path,
                 const Error *error) {
    Arena *arena = &visit->session->arena;
    const char *advice = path ? NULL : arena_printf(arena, "%s", error->message);
    if (advice)
        texts_add_once(arena, &visit->advice, advice);
    table_add(&visit->table,
              (const char *[]){use, name, path ? arena_printf(arena, "%s", path) : "missing"});
    json_array_append_new(visit->tools, json_pack("{s:s, s:s, s:o, s:o*}", "name", name, "use", use,
                                                  "path", path ? json_text(path) : json_null(),
                                                  "advice", advice ? json_text(advice) : NULL));
}

static void look_for(Visit *visit, const char *use, const char *name, Tool tool) {
    Path path;
    Error error;
    note(visit, use, name, tool_find(tool, &path, &error) ? path.text : NULL, &error);
}

static void look_for_compiler(Visit *visit) {
    static const char USE[] = "run, net, HNCC";
    Compiler compiler;
    Error error;
    if (compiler_find(&compiler, &error))
        look_for(visit, USE, "cc", (Tool){compiler.words.text, "gcc"});
    else
        note(visit, USE, "cc", NULL, &error);
}

static void search_flow(void *context) {
    Search *search = context;
    Session *session = search->visit->session;
    search->found = search->wanted == &search->family->yosys
                        ? tools_find_yosys(&session->arena, search->family, search->visit->folder,
                                           &session->monitor)
                        : tools_find(&session->arena, search->wanted);
}

static void look_for_flow(Visit *visit, const Family *family) {
    Arena *arena = &visit->session->arena;
    const FlowTool *const tools[] = {&family->yosys, &family->nextpnr, &family->packer};
    const char *use = arena_printf(arena, "synth for %s", family->name);
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        Search search = {visit, family, tools[i], {NULL, NULL}};
        Error error;
        if (arena_try(arena, &error, search_flow, &search))
            look_for(visit, use, tools[i]->names[0], search.found);
        else
            note(visit, use, tools[i]->names[0], NULL, &error);
    }
}

static void look_for_all(Visit *visit) {
    static const struct {
        const char *use;
        const Tool *tool;
    } PLAIN[] = {
        {"draw, --report", &DOT},
        {"clusters", &MPIRUN},
        {"cosim", &VERILATOR},
        {"cosim", &CXX},
        {"cosim", &MAKE},
        {"cosim --sim icarus", &IVERILOG},
        {"cosim --sim icarus", &VVP},
        {"board flash", &LOADER},
        {"virtual ice40", &ICEUNPACK},
        {"virtual ice40", &ICEBOX_VLOG},
    };
    look_for_compiler(visit);
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++)
        look_for(visit, PLAIN[i].use, PLAIN[i].tool->program, *PLAIN[i].tool);
    for (FamilyKind kind = 0; kind < FAMILY_COUNT; kind++)
        look_for_flow(visit, &FAMILIES[kind]);
}

static const char *widest_vectors(void) {
    const char *name = VECTOR_SETS->name;
    for (const Vectors *vectors = VECTOR_SETS; vectors->name; vectors++)
        name = vectors_available(vectors) ? vectors->name : name;
    return name;
}

static bool doctor(Session *session, Error *error) {
    Arena *arena = &session->arena;
    Visit visit = {session,
                   folder_own_scratch(arena, NULL),
                   {arena, .columns = 3},
                   .tools = json_own(arena, json_array())};
    table_add(&visit.table, (const char *[]){"for", "tool", "where"});
    look_for_all(&visit);
    if (monitor_stopped(&session->monitor))
        return error_interrupted(error);
    if (session->arguments.json)
        return session_print_json(session,
                                  json_pack("{s:O, s:s, s:i}", "tools", visit.tools, "vectors",
                                            widest_vectors(), "threads", session_threads(session)),
                                  error);
    session_clear_progress(session);
    table_print(&visit.table);
    printf("\nThe native engine can use %s, with %s vectors.\n%s\n",
           format_count(arena, session_threads(session), "thread"), widest_vectors(),
           visit.advice.count > 0 ? "Each missing tool is needed only for what stands beside it."
                                  : "Every tool is there.");
    for (uint32_t i = 0; i < visit.advice.count; i++)
        printf("  %s\n", visit.advice.items[i]);
    return true;
}

const CliCommand DOCTOR_COMMAND = {
    .name = "doctor",
    .takes = TAKES_NOTHING,
    .summary = "Say which outside tools are present, and how to get the rest",
    .example = "taico doctor",
    .run = doctor,
    .watches_for_stop = true,
};
