/* Each operator's result against the definition that it should have. */
#include "support.h"

/* Checks the last output of `*made` at a point, and frees it. */
static void gives(qnet_status status, qnet_model **made, const double *point, double expected) {
    double out[3];
    OK(status);
    const size_t outputs = qnet_model_outputs(*made);
    OK(qnet_model_eval(*made, point, qnet_model_dims(*made), out, outputs));
    NEAR(out[outputs - 1], expected, 1e-13);
    qnet_model_free(*made);
}

static void operate(const qnet_model *model) {
    const double x[] = {0.25, 1, 2.5}, at_x = plain(x, 2);
    qnet_model *made;

    const double plane[] = {1, 0, 2, 1, 0, 0.5}, offset[] = {0, -0.5, 2};
    gives(qnet_model_affine(model, ALL(plane), ALL(offset), LIST(0, 0), LIST(1, 2), 2, &made),
          &made, LIST(0.25, 1), at_x);
    const double turn[] = {0, 2, 0, -1, 0, 0, 0, 0, 1};
    gives(qnet_model_moved(model, ALL(turn), ALL(offset), &made), &made, LIST(2, -0.75, 4.5), at_x);
    gives(qnet_model_with_domain(model, LIST(0, 0, 0), LIST(9, 8, 7), 3, &made), &made, x, at_x);
    gives(qnet_model_slice(model, (const size_t[]){2, 0}, LIST(2.5, 0.25), 2, &made), &made,
          LIST(1), at_x);
    gives(qnet_model_scaled(model, LIST(1, 2, 3), LIST(4, 5, 6), 3, &made), &made, x, 3 * at_x + 6);
    gives(qnet_model_output(model, 1, &made), &made, x, plain(x, 1));

    const qnet_model *terms[20];
    double weights[20];
    for (int i = 0; i < 20; i++) terms[i] = model, weights[i] = i / 190.0;
    gives(qnet_model_sum(terms, ALL(weights), &made), &made, x, at_x);

    double w1[6], b1[2], w2[6], b2[3];
    OK(qnet_model_weights(model, ALL(w1), ALL(b1), ALL(w2), ALL(b2)));
    CHECK(!memcmp(w1, fixture.w1, sizeof w1) && !memcmp(b1, fixture.b1, sizeof b1));
    CHECK(!memcmp(w2, fixture.w2, sizeof w2) && !memcmp(b2, fixture.b2, sizeof b2));
}

void test_operators(void) {
    qnet_model *owned = new_fixture(), *borrowed, *made;
    qnet_model_storage storage;
    OK(qnet_model_borrow(&fixture, &storage, &borrowed));
    operate(owned);
    operate(borrowed);
    qnet_model_free(owned);

    const qnet_weights foreign = {1, 1, 1, LIST(1), LIST(5), LIST(0.5), LIST(-1), LIST(3), LIST(2)};
    gives(qnet_model_import(&foreign, QNET_ACTIVATION_TANH, &made), &made, LIST(4),
          3 * tanh(1) + 2);
    gives(qnet_model_import(&foreign, QNET_ACTIVATION_SIGMOID, &made), &made, LIST(2), 3.5);
}
