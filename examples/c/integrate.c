/*
 * Fits samples of a function, integrates with an error bar, and saves the model.
 *
 *     cc integrate.c $(pkg-config --cflags --libs qnet) -lm -o integrate && ./integrate
 */
#include <math.h>
#include <qnet.h>
#include <stdio.h>
#include <stdlib.h>

enum { DIMS = 2, SAMPLES = 128 };

static void check(qnet_status status) {
    if (status == QNET_OK) return;
    fprintf(stderr, "error: %s\n", qnet_last_error());
    exit(EXIT_FAILURE);
}

int main(void) {
    const double lower[DIMS] = {0, 0}, upper[DIMS] = {2, 1};
    double points[SAMPLES * DIMS], values[SAMPLES];
    check(qnet_sobol_points(lower, upper, DIMS, 0, points, SAMPLES * DIMS));
    for (int i = 0; i < SAMPLES; i++) values[i] = sin(points[DIMS * i]) * exp(points[DIMS * i + 1]);

    qnet_fit_options options;
    check(qnet_fit_options_init(&options, sizeof options));
    options.lower = lower;
    options.upper = upper;
    options.neurons = 8;
    qnet_fit *fit;
    check(qnet_fit_samples(points, SAMPLES * DIMS, DIMS, values, SAMPLES, 1, &options, &fit));

    double integral, error, exact = (1 - cos(2)) * (exp(1) - 1);
    qnet_warnings warnings;
    check(qnet_fit_integrate(fit, lower, upper, DIMS, &integral, &error, 1, &warnings));
    printf("integral %.7f +/- %.1e, exactly %.7f\n", integral, error, exact);
    for (; warnings; warnings &= warnings - 1)
        printf("warning: %s\n", qnet_warning_message(warnings));

    qnet_model *model;
    check(qnet_fit_model(fit, &model));
    qnet_fit_free(fit);

    const size_t keep = 0;
    const double at[] = {0.5, 1.0, 1.5};
    double marginal[3];
    check(qnet_model_marginal_eval(model, &keep, 1, NULL, NULL, 0, at, 3, marginal, 3));
    for (int i = 0; i < 3; i++) printf("marginal at %.1f: %.5f\n", at[i], marginal[i]);

    check(qnet_model_save(model, "model.json"));
    qnet_model_free(model);
    return fabs(integral - exact) < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
