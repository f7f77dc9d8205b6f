#include "models/markov/runner.h"

static void archive_shape(Archive *archive, RunPlan *plan) {
    archive_u64(archive, &plan->seed);
    archive_u64(archive, &plan->steps);
    archive_u64(archive, &plan->warmup);
    archive_u32(archive, &plan->replicas);
    archive_amount(archive, &plan->time);
}

void pass_archive_plan(Archive *archive, Pass *pass, const Model *model) {
    const uint32_t sizes[] = {model->measures.count, model->counters.count,
                              model->stream_keys.count};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint32_t size = sizes[i];
        archive_u32(archive, &size);
        archive_require(archive, size == sizes[i]);
    }
    archive_shape(archive, &pass->plan);
    archive_require(archive, pass->plan.replicas > 0 && pass->plan.replicas <= MAX_REPLICAS &&
                                 pass->plan.steps >= pass->plan.replicas);
    archive_shape(archive, &pass->done);
    archive_amount(archive, &pass->seconds);
    archive_amount(archive, &pass->stepping_seconds);
}

void pass_archive_result(Archive *archive, Pass *pass, const Model *model) {
    archive_string(archive, &pass->warning);
    for (uint32_t i = 0; i < model->measures.count; i++)
        estimate_archive(archive, &pass->estimates[i]);
}

void pass_archive_progress(Archive *archive, Runner *runner) {
    const size_t counters = (size_t)runner->wave.replicas * runner->engine->model->counters.count;
    samples_archive(archive, &runner->samples);
    archive_u32(archive, &runner->readings);
    archive_require(archive, runner->readings <= readings_in_all(runner));
    for (int i = 0; i < SNAPSHOTS && runner->readings > 0; i++) {
        archive_u64(archive, &runner->snapshots[i].clock);
        archive_words(archive, runner->snapshots[i].counters, counters);
    }
    wave_archive(archive, &runner->wave);
}
