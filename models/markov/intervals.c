// GSL aborts the program on an argument that it cannot handle, so none may reach it from here.
#include "models/markov/intervals.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

static const double TAIL = 0.025;
static const double NORMAL_FACTOR = 1.959964;

// From so many on, a normal approximation will do; and from so many trials, Poisson's.
static const double MANY_HITS = 100;
static const double MANY_TRIALS = 1e4;

// A smaller count is as good as none for a lower bound.
static const double LEAST_COUNT = 0.5;

// Student's factor is the normal one long before this, and GSL's goes astray some way beyond it.
static const double MOST_FREEDOM = 1e12;

double student_factor(double freedom) {
    return freedom >= 1 ? gsl_cdf_tdist_Qinv(TAIL, fmin(freedom, MOST_FREEDOM)) : INFINITY;
}

Interval poisson_interval(double count) {
    if (!(count >= 0))
        return (Interval){0, INFINITY};
    if (count >= MANY_HITS)
        return (Interval){pow(sqrt(count) - NORMAL_FACTOR / 2, 2),
                          pow(sqrt(count + 1) + NORMAL_FACTOR / 2, 2)};
    return (Interval){count >= LEAST_COUNT ? gsl_cdf_gamma_Pinv(TAIL, count, 1) : 0,
                      gsl_cdf_gamma_Qinv(TAIL, count + 1, 1)};
}

// By halving, since GSL's own inverse can fail to converge.
static double beta_quantile(double share, double a, double b) {
    enum { HALVINGS = 60 };
    Interval range = {0, 1};
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (range.low + range.high) / 2;
        *(gsl_cdf_beta_P(middle, a, b) < share ? &range.low : &range.high) = middle;
    }
    return range.high;
}

static Interval wilson_interval(double hits, double trials) {
    const double square = NORMAL_FACTOR * NORMAL_FACTOR;
    const double half = NORMAL_FACTOR * sqrt(hits * (1 - hits / trials) + square / 4) + 0.5;
    return (Interval){(hits + square / 2 - half) / (trials + square),
                      (hits + square / 2 + half) / (trials + square)};
}

Interval score_interval(double share, double trials) {
    const Interval interval = wilson_interval(share * trials, trials);
    return (Interval){fmax(interval.low, 0), fmin(interval.high, 1)};
}

Interval binomial_interval(double hits, double trials) {
    if (!isfinite(trials) || trials < LEAST_COUNT || isnan(hits))
        return (Interval){0, 1};
    if (hits > trials / 2) {
        const Interval misses = binomial_interval(fmax(trials - hits, 0), trials);
        return (Interval){1 - misses.high, 1 - misses.low};
    }
    if (hits <= 0)
        return (Interval){0, -expm1(log(2 * TAIL) / trials)};
    if (hits >= MANY_HITS)
        return wilson_interval(hits, trials);
    if (trials < MANY_TRIALS) {
        const double low = hits >= LEAST_COUNT ? beta_quantile(TAIL, hits, trials - hits + 1) : 0;
        return (Interval){low, beta_quantile(1 - TAIL, hits + 1, trials - hits)};
    }
    const Interval count = poisson_interval(hits);
    return (Interval){count.low / trials, count.high / trials};
}
