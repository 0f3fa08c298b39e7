/* Queries against quadrature, on owned and borrowed models, in both precisions. */
#include "support.h"

#define TEST in_double
#define REAL double
#define MODEL qnet_model
#define CALL(name) qnet_model_##name
#define TOLERANCE 5e-7
#include "queries.inc"

#define TEST in_float
#define REAL float
#define MODEL qnet_model_f32
#define CALL(name) qnet_model_f32_##name
#define TOLERANCE 2e-5
#include "queries.inc"

static void only_in_double(const qnet_model *model) {
    const double corner[] = {0.5, 2, 2.75};
    double out[3], mass, mean[3], covariance[9];
    OK(qnet_model_cumulative(model, ALL(corner), ALL(out)));
    NEAR(out[2], box_quadrature(fixture.lower, corner, 2), 1e-7);
    const double edges[] = {0, 1, 0, 0, 0, -0.375, 0.75, 0, 0};
    OK(qnet_model_integrate_oriented(model, LIST(-0.25, 1, 2.375), 3, ALL(edges), ALL(out)));
    NEAR(out[2], box_quadrature(fixture.lower, corner, 2), 1e-7);

    OK(qnet_model_moments(model, 0, &mass, ALL(mean), ALL(covariance)));
    NEAR(mass, box_quadrature(fixture.lower, fixture.upper, 0), 1e-6);
    double first = 0, second = 0;
    for (double y = 0.05; y < 4; y += 0.1) {
        double share = 0.1 * box_quadrature(LIST(-1, y, 2), LIST(1, y, 3), 0) / mass;
        first += y * share, second += y * y * share;
    }
    NEAR(mean[1], first, 1e-3);
    NEAR(covariance[4], second - first * first, 2e-3);

    OK(qnet_model_magnitude(model, ALL(out)));
    CHECK(out[0] == 4.5 && out[1] == 2);
    bool inside, outside;
    OK(qnet_model_contains(model, ALL(corner), &inside));
    OK(qnet_model_contains(model, LIST(0, 0, 0), 3, &outside));
    CHECK(inside && !outside);
}

static const float *narrowed(const double *values, size_t length, float **room) {
    for (size_t i = 0; i < length; i++) *(*room)++ = (float)values[i];
    return *room - length;
}

static void on_borrowed_weights(void) {
    float numbers[23], *room = numbers;
    const qnet_weights_f32 weights = {
        3,
        2,
        3,
        narrowed(fixture.lower, 3, &room),
        narrowed(fixture.upper, 3, &room),
        narrowed(fixture.w1, 6, &room),
        narrowed(fixture.b1, 2, &room),
        narrowed(fixture.w2, 6, &room),
        narrowed(fixture.b2, 3, &room),
    };
    qnet_model_storage storage[2];
    qnet_model *model;
    qnet_model_f32 *narrow;
    OK(qnet_model_borrow(&fixture, &storage[0], &model));
    OK(qnet_model_f32_borrow(&weights, &storage[1], &narrow));
    /* Freeing leaves a borrowed model as it is. */
    qnet_model_free(model);
    qnet_model_f32_free(narrow);
    in_double(model);
    only_in_double(model);
    in_float(narrow);
}

void test_queries(void) {
    const size_t at_start = allocations();
    qnet_model *model = new_fixture();
    qnet_model_f32 *narrow;
    OK(qnet_model_to_f32(model, &narrow));
    const size_t before = allocations();
    CHECK(before > at_start);

    const char *best = qnet_simd_level(), *levels[] = {"scalar", "neon", "avx2", best};
    for (size_t i = 0; i < LENGTH(levels); i++) {
        if (qnet_simd_set_limit(levels[i]) != QNET_OK) {
            CHECK(i == 1 || i == 2);
            continue;
        }
        CHECK(strcmp(qnet_simd_level(), levels[i]) == 0);
        in_double(model);
        only_in_double(model);
        in_float(narrow);
    }
    on_borrowed_weights();
    CHECK(allocations() == before);
    qnet_model_free(model);
    qnet_model_f32_free(narrow);
}
