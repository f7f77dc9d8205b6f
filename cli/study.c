#include "cli/study.h"

#include "cli/report.h"
#include "support/bits.h"

#include <math.h>
#include <string.h>

typedef struct {
    Study *study;
    ModelRequest request;
    Team *team;
    Point *point;
    bool is_loaded;
    bool is_last;
} Visit;

void point_add_findings(Arena *arena, Point *point, const Model *model, const Estimate *estimates) {
    for (uint32_t i = 0; i < model->measures.count; i++) {
        Finding finding = {arena_printf(arena, "%s", model->measures.items[i].name), estimates[i]};
        if (estimates[i].course) {
            finding.estimate.course = NEW(arena, Course);
            *finding.estimate.course = *estimates[i].course;
        }
        LIST_PUSH(arena, point->findings, finding);
    }
}

void point_add_facts(Arena *arena, Point *point, json_t *facts) {
    arena_require(arena, json_object_update_new(point->facts, facts) == 0 ||
                             error_out_of_memory(arena->error));
}

double study_brevity(const Study *study) {
    enum { FULL_LENGTH_POINTS = 3, MOST_BREVITY = 20 };
    return fmin((double)study->sweep.point_count / FULL_LENGTH_POINTS, MOST_BREVITY);
}

static Point *add_point(Study *study) {
    Arena *arena = &study->session->arena;
    const Point point = {.facts = json_own(arena, json_object()), .summary = text_make(arena)};
    LIST_PUSH(arena, study->points, point);
    return &study->points.items[study->points.count - 1];
}

static void answer_alone(Arena *scratch, void *context) {
    Study *study = context;
    study->answer(study, scratch, study->model, add_point(study));
}

static void answer_point(Arena *scratch, void *context) {
    Visit *visit = context;
    Study *study = visit->study;
    Session *session = study->session;
    const StringList definitions =
        sweep_definitions(&session->arena, &study->sweep, study->points.count - 1);
    const ModelRequest request = request_with_definitions(scratch, &visit->request, &definitions);
    session->subject = text_join(&session->arena, &definitions, ", ");
    const Model *model = model_load_into(scratch, &request);
    visit->is_loaded = true;
    session_adopt_model(session, model, study->command->needs_long_run);
    study->answer(study, scratch, model, visit->point);
    const bool is_stopped = visit->point->interrupted || monitor_stopped(&session->monitor);
    visit->is_last = team_any(visit->team, scratch, is_stopped);
}

static void try_point(void *context) {
    Visit *visit = context;
    arena_with_scratch(&visit->study->session->arena, answer_point, visit);
}

// A point at which the model is wrong or overloaded does not cost the others their answers.
static void answer_sweep(Study *study) {
    Session *session = study->session;
    Arena *arena = &session->arena;
    const Error *error = arena->error;
    // The files are read once, so that all points have the same text.
    Visit visit = {study, request_with_texts(arena, study->model, session->arguments.model),
                   .team = study->command->uses_team ? session->team : NULL};
    while (study->points.count < study->sweep.point_count && !visit.is_last) {
        visit.point = add_point(study);
        visit.is_loaded = false;
        if (!arena_try(arena, arena->error, try_point, &visit)) {
            team_recover(visit.team, arena->error);
            if ((error->kind == ERROR_USAGE && visit.is_loaded && study->points.count == 1) ||
                error->kind == ERROR_MISSING_TOOL)
                arena_escape(arena);
            visit.point->error = arena_printf(arena, "%s%s%s", error->place,
                                              error->place[0] ? ": " : "", error->message);
            visit.is_last = error->kind == ERROR_INTERRUPTED;
            monitor_warn(&session->monitor, "no answer: %s", visit.point->error);
        }
        session->model = study->model;
        session->subject = NULL;
    }
}

static void write_files(const Study *study) {
    const Arguments *arguments = &study->session->arguments;
    Arena *arena = &study->session->arena;
    if (arguments->csv) {
        const Text text = study_csv(study);
        arena_require(arena, file_write(arguments->csv, text.data, text.length, arena->error));
    }
    if (arguments->report) {
        const char *page = report_page(study);
        arena_require(arena, file_write(arguments->report, page, strlen(page), arena->error));
    }
}

static void check_points(const Study *study) {
    uint32_t failed = 0;
    for (uint32_t i = 0; i < study->points.count; i++)
        failed += study->points.items[i].error != NULL;
    if (failed > 0)
        arena_fail(&study->session->arena, ERROR_FAILED, "%u of the %u points got no answer",
                   failed, study->points.count);
}

// A fault of a definition that the sweep made is the sweep's.
static void blame_sweep(Arena *arena, const Sweep *sweep) {
    for (uint32_t i = 0; i < sweep->axes.count; i++) {
        if (has_prefix(arena->error->message,
                       arena_printf(arena, "-D %s:", sweep->axes.items[i].name))) {
            const char *rest = arena_printf(arena, "%s", arena->error->message + strlen("-D"));
            arena_fail(arena, ERROR_USAGE, "--sweep%s", rest);
        }
    }
}

// The model at the first point at which it is valid. If a few points spread over the sweep all
// fail, the fault is taken to be the model's own.
static const Model *load_first(const Study *study) {
    enum { TRIES = 16 };
    Arena *arena = &study->session->arena;
    const uint32_t tries = min_u32(study->sweep.point_count, TRIES);
    Model *model = NULL;
    Error later;
    for (uint32_t i = 0; i < tries && !model; i++) {
        const uint32_t point = i * (study->sweep.point_count - 1) / max_u32(tries - 1, 1);
        const StringList definitions = sweep_definitions(arena, &study->sweep, point);
        const ModelRequest request =
            request_with_definitions(arena, &study->session->arguments.model, &definitions);
        model = model_load(&request, i == 0 ? arena->error : &later);
    }
    if (!model)
        blame_sweep(arena, &study->sweep);
    return model_own(arena, model);
}

void study_carry_out(Study *study) {
    Session *session = study->session;
    Arena *arena = &session->arena;
    study->sweep = sweep_parse(arena, &session->arguments.sweeps);
    study->model = session->model ? session->model : load_first(study);
    session_check_output(session, session->arguments.csv);
    session_check_output(session, session->arguments.report);
    if (study->prepare)
        study->prepare(study);
    if (study->sweep.axes.count == 0)
        arena_with_scratch(arena, answer_alone, study);
    else
        answer_sweep(study);
    if (study->conclude)
        study->conclude(study);
    if (study->points.count < study->sweep.point_count)
        monitor_warn(&session->monitor, "interrupted after %u of %u points", study->points.count,
                     study->sweep.point_count);
    if (!team_leads(session->team))
        return;
    session_clear_progress(session);
    if (session->arguments.json)
        arena_require(arena, session_print_json(session, study_json(study), arena->error));
    else
        study_print(study);
    write_files(study);
    check_points(study);
}
