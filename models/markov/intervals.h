// Textbook 95% intervals. From numbers that tell nothing, such as NaN, they exclude nothing.
#ifndef TAICO_MODELS_MARKOV_INTERVALS_H
#define TAICO_MODELS_MARKOV_INTERVALS_H

typedef struct {
    double low;
    double high;
} Interval;

// What a standard error is multiplied by.
double student_factor(double freedom);

// For the mean of a Poisson count.
Interval poisson_interval(double count);

// For a probability. Neither number need be whole. With no hits or no misses it is one-sided.
Interval binomial_interval(double hits, double trials);

// Wilson's, for a share that was seen in so many trials. It is rough where they are few, but quick.
Interval score_interval(double share, double trials);

#endif
