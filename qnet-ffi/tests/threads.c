/* Many threads share the handles, on small stacks, and get the bits that one thread gets. */
#define _XOPEN_SOURCE 700
#include <pthread.h>

#include "support.h"

enum { THREADS = 8, ROUNDS = 50, STACK = 128 << 10 };

static qnet_model *model;
static qnet_model_f32 *narrow;
static qnet_sampler *sampler;
static pthread_barrier_t barrier;

typedef struct {
    double wide[12];
    float narrow[2];
} Answers;

static Answers expected[THREADS];

static Answers ask(size_t thread) {
    const double x = 0.1 * (double)thread, from[] = {x, 0.1, 0.2}, to[] = {0.9, x, 1};
    const float start[] = {(float)x, 0, 0}, end[] = {1, 1, 1};
    Answers answers = {{x, 0.5, 0.25}, {0}};
    double *out = answers.wide;
    OK(qnet_sampler_warp(sampler, out, 3, out + 3, 1));
    OK(qnet_model_gradient(model, ALL(from), out + 4, 1, out + 5, 3));
    OK(qnet_model_integrate(model, from, ALL(to), out + 8, 1));
    OK(qnet_model_integrate_rays(model, from, ALL(to), out + 9, 1));
    OK(qnet_model_marginal_eval(model, &(size_t){1}, 1, NULL, NULL, 0, &x, 1, out + 10, 1));
    OK(qnet_model_gaussian_filter(model, ALL(from), ALL(to), out + 11, 1));
    OK(qnet_model_f32_eval(narrow, ALL(start), answers.narrow, 1));
    OK(qnet_model_f32_transmittance(narrow, start, ALL(end), answers.narrow + 1, 1));
    return answers;
}

static void *work(void *slot) {
    const size_t thread = (size_t)((Answers *)slot - expected);
    CHECK(!*qnet_last_error());
    pthread_barrier_wait(&barrier);
    for (int round = 0; round < ROUNDS; round++) {
        const Answers answers = ask(thread);
        CHECK(memcmp(&answers, slot, sizeof answers) == 0);
    }

    double points[3 * THREADS] = {0}, values[THREADS];
    char cause[32];
    points[thread] = NAN;
    snprintf(cause, sizeof cause, "points[%zu]", thread);
    const qnet_status status = qnet_model_eval(model, ALL(points), ALL(values));
    pthread_barrier_wait(&barrier);
    REFUSES(status, QNET_ERROR_NON_FINITE, cause);
    CHECK(allocations() == 0);
    return NULL;
}

/* The queries with the largest frames, in the most dimensions. */
static void *work_deeply(void *unused) {
    enum { DIMS = QNET_MAX_DIMS, SIDE = 100 };
    static double zeros[DIMS * DIMS], steps[2 * SIDE + DIMS], edges[DIMS * DIMS], out[SIDE * SIDE];
    size_t counts[DIMS];
    for (size_t i = 0; i < LENGTH(steps); i++) steps[i] = 0.01 * (double)(1 + i % SIDE);
    for (size_t i = 0; i < DIMS; i++) counts[i] = i < 2 ? SIDE : 1, edges[i * DIMS + i] = 0.5;
    const double *upper = steps + 30, w2[] = {1, 2};
    double w1[2 * DIMS];
    for (size_t i = 0; i < LENGTH(w1); i++)
        w1[i] = i < DIMS ? 0.5 : 1e3 / pow((double)(i - DIMS + 1), 3);
    qnet_model *wide;
    OK(qnet_model_new(&(qnet_weights){DIMS, 2, 1, zeros, upper, w1, zeros, w2, zeros}, &wide));
    const size_t before = allocations();
    OK(qnet_model_integrate_oriented(wide, steps, DIMS, ALL(edges), out, 1));
    OK(qnet_model_eval_grid(wide, steps, 2 * SIDE + DIMS - 2, ALL(counts), ALL(out)));
    OK(qnet_model_marginal_eval_grid(wide, (const size_t[]){5, 63}, 2, NULL, NULL, 0, steps,
                                     2 * SIDE, counts, ALL(out)));
    CHECK(allocations() == before);
    qnet_model_free(wide);
    return unused;
}

void test_threads(void) {
    qnet_noise_options options;
    OK(qnet_noise_options_init(&options, sizeof options));
    options.neurons = 30, options.mean = 6;
    OK(qnet_noise(3, &options, &model));
    OK(qnet_model_to_f32(model, &narrow));
    OK(qnet_sampler_new(model, 0, &sampler));
    for (size_t i = 0; i < THREADS; i++) expected[i] = ask(i);

    pthread_t threads[THREADS];
    pthread_attr_t small;
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, STACK));
    CHECK(!pthread_barrier_init(&barrier, NULL, THREADS));
    for (size_t i = 0; i < THREADS; i++)
        CHECK(!pthread_create(&threads[i], &small, work, &expected[i]));
    for (size_t i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], NULL));
    CHECK(!pthread_create(threads, &small, work_deeply, NULL) && !pthread_join(*threads, NULL));
    qnet_sampler_free(sampler);
    qnet_model_f32_free(narrow);
    qnet_model_free(model);
}
