#include "models/markov/rare/batch.h"

#include "support/parallel.h"

#include <math.h>

typedef struct {
    Arena arena;
    Error error;
    bool has_failed;
} Worksite;

typedef struct {
    const Crew *crew;
    const Batch *batch;
    Share own;
    Worksite *sites; // for each of this process's chunks
    Tally *tallies;  // these two for each chunk
    Traffic *traffic;
    Tally *tally;
} Job;

typedef struct {
    const Job *job;
    uint32_t chunk;
    Arena *arena;
} Chunk;

static void add_root(const Job *job, const double *scores, Tally *tally) {
    const double length = job->batch->scheme->horizon / QUARTERS;
    const double late = scores[2] + scores[3];
    const bool is_total = job->crew->quest->scoring == SCORE_FIRST_HIT;
    const double score =
        is_total ? scores[0] + scores[1] + late : (scores[1] + late) / (3 * length);
    const double scaled = score / job->batch->unit;
    const double drift = is_total ? 0 : (late / 2 - scores[1]) / length / job->batch->unit;
    const Tally root = {.roots = 1,
                        .scoring = score > 0,
                        .sum = scaled,
                        .squares = scaled * scaled,
                        .largest = scaled,
                        .drift = drift,
                        .drift_squares = drift * drift,
                        .quarters = {scores[0], scores[1], scores[2], scores[3]}};
    tally_add(tally, &root);
}

static void follow_roots(void *context) {
    const Chunk *chunk = context;
    const Job *job = chunk->job;
    const Batch *batch = job->batch;
    const Quest *quest = job->crew->quest;
    Splitter *splitter = splitter_new(chunk->arena, quest, job->crew->setting.monitor);
    Tally tally = {0};
    Outing outing = {batch->scheme, batch->seed, .most_events = batch->most_events};
    if (job->traffic)
        outing.traffic = job->traffic + (size_t)chunk->chunk * quest_bins(quest);
    const uint64_t first = batch->first_root + chunk->chunk * batch->roots_each;
    for (uint64_t i = 0;
         i < batch->roots_each && outing.events < batch->events_each && tally.cut == 0; i++) {
        tally.cut = !splitter_follow(splitter, &outing, first + i);
        add_root(job, outing.scores, &tally);
    }
    tally.events = outing.events;
    tally.is_void = outing.is_void;
    job->tallies[chunk->chunk] = tally;
}

static bool work_on_chunk(void *context, uint32_t index) {
    const Job *job = context;
    Worksite *site = &job->sites[index];
    Chunk chunk = {job, job->own.first + index, &site->arena};
    site->has_failed = !arena_try(&site->arena, &site->error, follow_roots, &chunk);
    arena_free(&site->arena);
    return false;
}

static void add_up(const Job *job) {
    const size_t bins = job->traffic ? quest_bins(job->crew->quest) : 0;
    Traffic *sums = job->batch->traffic;
    for (size_t bin = 0; bin < bins; bin++)
        sums[bin] = (Traffic){0};
    for (uint32_t chunk = 0; chunk < job->batch->chunks; chunk++) {
        tally_add(job->tally, &job->tallies[chunk]);
        for (size_t bin = 0; bin < bins; bin++) {
            const Traffic *part = &job->traffic[chunk * bins + bin];
            sums[bin].entries += part->entries;
            sums[bin].times += part->times;
            sums[bin].seen += part->seen;
        }
    }
}

static void run_chunks(Arena *scratch, void *context) {
    Job *job = context;
    Team *team = job->crew->setting.team;
    const uint32_t chunks = job->batch->chunks;
    const size_t bins = quest_bins(job->crew->quest);
    job->own = team_share(team, chunks);
    job->sites = NEW_ARRAY(scratch, Worksite, job->own.count);
    job->tallies = NEW_ARRAY(scratch, Tally, chunks);
    job->traffic = job->batch->traffic ? NEW_ARRAY(scratch, Traffic, chunks * bins) : NULL;
    parallel_turns(job->crew->threads, job->own.count, work_on_chunk, job);
    for (uint32_t i = 0; i < job->own.count; i++) {
        if (!job->sites[i].has_failed)
            continue;
        *scratch->error = job->sites[i].error;
        arena_escape(scratch);
    }
    team_complete(team, scratch, job->tallies, job->own.count, sizeof(Tally));
    if (job->traffic)
        team_complete(team, scratch, job->traffic, job->own.count, bins * sizeof(Traffic));
    add_up(job);
}

bool batch_run(const Crew *crew, const Batch *batch, Tally *tally) {
    Job job = {crew, batch, .tally = tally};
    *tally = (Tally){0};
    arena_with_scratch(crew->arena, run_chunks, &job);
    return !team_any(crew->setting.team, crew->arena, monitor_stopped(crew->setting.monitor));
}

double tally_hits(const Tally *tally) {
    return tally->squares > 0 ? tally->sum * tally->sum / tally->squares : 0;
}

void tally_add(Tally *sum, const Tally *part) {
    sum->roots += part->roots;
    sum->scoring += part->scoring;
    sum->sum += part->sum;
    sum->squares += part->squares;
    sum->largest = fmax(sum->largest, part->largest);
    sum->drift += part->drift;
    sum->drift_squares += part->drift_squares;
    for (int quarter = 0; quarter < QUARTERS; quarter++)
        sum->quarters[quarter] += part->quarters[quarter];
    sum->events += part->events;
    sum->cut += part->cut;
    sum->is_void |= part->is_void;
}

void tally_archive(Archive *archive, Tally *tally) {
    double *const members[] = {&tally->roots,         &tally->scoring, &tally->sum,
                               &tally->squares,       &tally->largest, &tally->drift,
                               &tally->drift_squares, &tally->events,  &tally->cut};
    for (size_t i = 0; i < COUNT_OF(members); i++)
        archive_double(archive, members[i]);
    archive_doubles(archive, tally->quarters, QUARTERS);
}
