/* Prints the names of an exported model, then its numbers, with a | after each. */
#include <stdio.h>

#include "constant.h"
#include "exported.h"

/* A second time, which its guard allows. */
#include "exported.h"

#define PRINT(field, count)                                                                        \
    for (size_t i = 0; i < (count); i++) printf("%.17g|", (double)cloud_weights.field[i])

int main(void) {
    printf("%s|%s|%s|", cloud_axis_names[0], cloud_axis_names[1], cloud_output_names[0]);
    PRINT(lower, cloud_weights.dims);
    PRINT(upper, CLOUD_DIMS);
    PRINT(w1, CLOUD_NEURONS * CLOUD_DIMS);
    PRINT(b1, cloud_weights.neurons);
    PRINT(w2, CLOUD_OUTPUTS * CLOUD_NEURONS);
    PRINT(b2, cloud_weights.outputs);
    return model_weights.neurons != 0 || model_weights.b2[0] != 7;
}
