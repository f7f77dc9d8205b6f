#include "cli/resume.h"

#include <inttypes.h>
#include <string.h>

static const double USUAL_INTERVAL = 30;

static void add_texts(Text *text, const char *kind, const StringList *items) {
    for (uint32_t i = 0; i < items->count; i++)
        text_printf(text, "%s %zu %s\n", kind, strlen(items->items[i]), items->items[i]);
}

// Stored checkpoints are known by these two texts, so neither may ever change for the same command.
static const char *model_identity(Arena *arena, const Model *model, const ModelRequest *request) {
    Text text = text_make(arena);
    for (uint32_t i = 0; i < model->files.count; i++)
        text_printf(&text, "file %u %s\n", model->files.items[i].length,
                    model->files.items[i].text);
    for (uint32_t i = 0; i < model->parameters.count; i++)
        text_printf(&text, "parameter %s %.17g\n", model->parameters.items[i].name,
                    model->parameters.items[i].value);
    add_texts(&text, "measure", &request->measures);
    add_texts(&text, "only", &request->only);
    add_texts(&text, "property", &request->properties);
    if (request->initial)
        text_printf(&text, "initial %s\n", request->initial);
    text_printf(&text, "continuous %d tick %.17g\n", model->clocking.is_continuous, request->tick);
    return text.data;
}

static void add_count(Text *text, const char *flag, uint64_t count, uint64_t usual) {
    if (count != usual)
        text_printf(text, " %s %" PRIu64, flag, count);
}

static void add_amount(Text *text, const char *flag, double amount) {
    if (amount > 0)
        text_printf(text, " %s %s", flag, text_of_number(text->arena, amount));
}

static void add_word(Text *text, const char *flag, const char *word, const char *usual) {
    if (word && strcmp(word, usual) != 0)
        text_printf(text, " %s %s", flag, word);
}

// Those that the counters depend on.
static const char *options_identity(Arena *arena, const Arguments *arguments) {
    Text text = text_make(arena);
    text_printf(&text, "--seed %" PRIu64, arguments->seed);
    add_count(&text, "--steps", arguments->steps, 0);
    add_amount(&text, "--time", arguments->time);
    add_amount(&text, "--precision", arguments->precision);
    add_count(&text, "--replicas", arguments->replicas, 0);
    add_count(&text, "--warmup", arguments->warmup, PLAN_DEFAULT_WARMUP);
    add_word(&text, "--rng", arguments->rng, "mixed");
    add_word(&text, "--method", arguments->method, "auto");
    // How long such a run gets depends on the engine's speed.
    if (arguments->precision > 0 || (arguments->steps == 0 && arguments->time == 0))
        add_word(&text, "--engine", arguments->engine, "native");
    for (uint32_t i = 0; i < arguments->sweeps.count; i++)
        add_word(&text, "--sweep", arguments->sweeps.items[i], "");
    return text.data;
}

Journal *resume_open(Session *session, const Model *model) {
    const Arguments *arguments = &session->arguments;
    Arena *arena = &session->arena;
    if (!arguments->checkpoint)
        return NULL;
    session_check_output(session, arguments->checkpoint);
    const JournalOptions options = {
        arguments->checkpoint, model_identity(arena, model, &arguments->model),
        options_identity(arena, arguments),
        arguments->checkpoint_interval > 0 ? arguments->checkpoint_interval : USUAL_INTERVAL};
    return journal_open(arena, &options, session->team);
}

void resume_describe(Session *session, const Journal *journal, Point *point) {
    const char *path = session->arguments.checkpoint;
    point_add_facts(&session->arena, point,
                    json_pack("{s:b}", "resumed", journal_was_resumed(journal)));
    if (journal_was_resumed(journal))
        text_printf(&point->summary, "It was resumed from %s.\n", path);
}

void resume_close(Session *session, Journal *journal) {
    journal_save(journal, &session->arena);
    if (monitor_stopped(&session->monitor))
        monitor_warn(&session->monitor, "the run is saved in '%s'; the same command resumes it",
                     session->arguments.checkpoint);
}
