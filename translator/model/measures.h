// Adds measures to a model, with the counters behind them.
#ifndef TAICO_TRANSLATOR_MODEL_MEASURES_H
#define TAICO_TRANSLATOR_MODEL_MEASURES_H

#include "translator/model/model.h"

typedef struct {
    Model *model;
    Pool counted;  // the kind and expression of each counter, so that measures share them
    uint64_t work; // spent on splitting means
} MeasureBuilder;

typedef struct {
    ExprId whole;
    double scale;
} Piece;

typedef LIST(Piece) Pieces;

MeasureBuilder measure_builder(Model *model);

// Whole numbers of which the value is a weighted sum.
Pieces measure_split(MeasureBuilder *builder, ExprId value, const Place *place);

// Adds a counter of the piece to the measure's terms.
void measure_add_term(MeasureBuilder *builder, Measure *measure, CounterKind kind, Piece piece);

void measure_add(MeasureBuilder *builder, const char *name, MeasureKind kind, ExprId value,
                 const Place *place);

// It gets its counters from model_add_trials.
void measure_add_transient(Model *model, const char *name, MeasureKind kind, ExprId value,
                           double horizon, const Place *place);

// For a measure that is put together by hand: its counters first, and then the measure itself.
uint32_t measure_counter(MeasureBuilder *builder, CounterKind kind, ExprId value);
void measure_finish(MeasureBuilder *builder, Measure measure);

#endif
