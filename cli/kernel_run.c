#include "cli/kernel_run.h"

#include "cli/table.h"

TaicoOptions kernel_options(const Session *session) {
    const Arguments *arguments = &session->arguments;
    TaicoOptions options = {.seed = arguments->seed,
                            .threads = (uint32_t)arguments->threads,
                            .balance = arguments->balances,
                            .memory = arguments->memory,
                            .tick = arguments->tick,
                            .batch = (uint32_t)arguments->batch,
                            .no_throttle = arguments->has_no_throttle,
                            .jitter = arguments->has_jitter};
    if (arguments->sync)
        taico_sync_named(arguments->sync, &options.sync);
    return options;
}

json_t *kernel_facts(Arena *arena, const TaicoResult *result) {
    const double rate = result->seconds > 0 ? (double)result->events / result->seconds : 0;
    return json_pack("{s:I, s:s, s:s, s:s*, s:i, s:i, s:I, s:I, s:I, s:I, s:I, s:I, s:I, s:f, s:f, "
                     "s:I, s:f, s:f}",
                     "events", (json_int_t)result->events,                //
                     "digest", format_digest(arena, result->digest),      //
                     "sync", taico_sync_name(result->sync),               //
                     "reason", result->reason[0] ? result->reason : NULL, //
                     "threads", result->threads,                          //
                     "ranks", result->ranks,                              //
                     "executed", (json_int_t)result->executed,            //
                     "rollbacks", (json_int_t)result->rollbacks,          //
                     "anti_messages", (json_int_t)result->anti_messages,  //
                     "remote_events", (json_int_t)result->remote_events,  //
                     "migrations", (json_int_t)result->migrations,        //
                     "rounds", (json_int_t)result->rounds,                //
                     "meetings", (json_int_t)result->meetings,            //
                     "longest_waits", result->longest_waits,              //
                     "mean_waits", result->mean_waits,                    //
                     "peak_memory", (json_int_t)result->peak_memory,      //
                     "seconds", result->seconds,                          //
                     "events_per_second", rate);
}

const char *kernel_description(Arena *arena, const TaicoResult *result) {
    Text text = text_make(arena);
    text_printf(&text, "%s on ", taico_sync_name(result->sync));
    if (result->ranks > 1)
        text_printf(&text, "%u ranks of ", result->ranks);
    text_add(&text, format_count(arena, result->threads, "thread"));
    if (result->reason[0])
        text_printf(&text, ", since %s", result->reason);
    return text.data;
}
