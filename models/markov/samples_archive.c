#include "models/markov/samples.h"

static void archive_moments(Archive *archive, Moments *moments) {
    archive_amount(archive, &moments->weight);
    archive_double(archive, &moments->mean);
    archive_double(archive, &moments->squares);
}

static void archive_ratio(Archive *archive, Ratio *ratio) {
    archive_moments(archive, &ratio->value);
    archive_moments(archive, &ratio->divisor);
    archive_double(archive, &ratio->cross);
}

static void archive_trials(Archive *archive, Trials *trials) {
    archive_u64(archive, &trials->hits);
    archive_u64(archive, &trials->ended);
    archive_amount(archive, &trials->replicas);
    archive_amount(archive, &trials->shares);
    archive_amount(archive, &trials->inverses);
    archive_amount(archive, &trials->fewest_steps);
    archive_bool(archive, &trials->has_empty);
}

static void archive_property(Archive *archive, MeasureSamples *seen) {
    archive_moments(archive, &seen->trials.payoffs);
    archive_u32(archive, &seen->trials.cut);
    archive_bool(archive, &seen->trials.has_missed);
    archive_u32(archive, &seen->got_stuck);
    archive_u32(archive, &seen->kept_moving);
}

static void archive_measure(Archive *archive, MeasureSamples *seen) {
    archive_ratio(archive, &seen->ratio);
    archive_trials(archive, &seen->trials);
    archive_moments(archive, &seen->late_warmup);
    archive_moments(archive, &seen->drift);
    for (int i = 0; i < SEGMENTS; i++)
        archive_moments(archive, &seen->segments[i]);
    archive_double(archive, &seen->jumps);
    archive_u32(archive, &seen->above_low);
    archive_u32(archive, &seen->below_high);
    archive_double(archive, &seen->last);
    archive_bool(archive, &seen->varies);
}

void samples_archive(Archive *archive, Samples *samples) {
    const Model *model = samples->model;
    archive_u32(archive, &samples->count);
    archive_u64(archive, &samples->steps);
    archive_u64(archive, &samples->last_length);
    archive_words(archive, samples->segment_lengths, SEGMENTS);
    archive_words(archive, samples->totals, model->counters.count);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        archive_measure(archive, &samples->measures[i]);
        if (model->measures.items[i].property)
            archive_property(archive, &samples->measures[i]);
        for (int segment = 0; segment < SEGMENTS && i < FOLLOWED_MEASURES; segment++)
            archive_ratio(archive, &samples->courses[i][segment]);
    }
}
