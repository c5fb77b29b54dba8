/* A min-cost flow, its proof, an error and an assignment, through the C interface. docs/c.md says how to build it. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "penstock.h"

static void must(int error)
{
    if (error != PENSTOCK_OK) {
        fprintf(stderr, "%s\n", penstock_message());
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    int32_t tails[] = {0, 0}, heads[] = {1, 1};
    int64_t costs[] = {3, 20}, capacities[] = {8, PENSTOCK_UNLIMITED}, supplies[] = {10, -10};
    penstock_argument network[6] = {
        {"tails", PENSTOCK_INT32, tails, 2},
        {"heads", PENSTOCK_INT32, heads, 2},
        {"costs", PENSTOCK_INT64, costs, 2},
        {"capacities", PENSTOCK_INT64, capacities, 2},
        {"supplies", PENSTOCK_INT64, supplies, 2},
    };

    penstock_handle answer;
    int32_t status;
    int64_t cost, flows[2];
    must(penstock_call(0, "min_cost_flow", network, 5, &answer));
    must(penstock_get(answer, "status", PENSTOCK_INT32, &status, 1));
    if (status != PENSTOCK_OPTIMAL)
        return EXIT_FAILURE;
    must(penstock_get(answer, "cost", PENSTOCK_INT64, &cost, 1));
    must(penstock_get(answer, "flows", PENSTOCK_INT64, flows, 2));
    printf("%" PRId64 ": %" PRId64 " by truck, %" PRId64 " by plane\n", cost, flows[0], flows[1]);

    /* The same call with the proof checks it. */
    penstock_field size;
    must(penstock_describe(answer, "proof", &size));
    void *proof = malloc((size_t)size.count);
    must(penstock_get(answer, "proof", PENSTOCK_BYTES, proof, size.count));
    network[5] = (penstock_argument){"proof", PENSTOCK_BYTES, proof, size.count};

    penstock_handle verdict;
    char reason[256];
    must(penstock_call(0, "min_cost_flow", network, 6, &verdict));
    must(penstock_get(verdict, "reason", PENSTOCK_TEXT, reason, sizeof reason));
    puts(reason);
    free(proof);
    must(penstock_free(verdict));
    must(penstock_free(answer));

    heads[1] = 7;
    if (penstock_call(0, "min_cost_flow", network, 5, &answer) == PENSTOCK_BAD_ARGUMENT)
        puts(penstock_message());

    double matrix[2][3] = {{4, 1.5, INFINITY}, {2, 0, 5}};
    int32_t columns[2];
    penstock_matching matching = {
        .costs = matrix, .type = PENSTOCK_FLOAT64, .row_count = 2, .column_count = 3, .stride = 3, .columns = columns,
    };
    must(penstock_match(&matching));
    if (matching.status == PENSTOCK_OPTIMAL)
        printf("%g: row 0 takes column %" PRId32 "\n", matching.cost, columns[0]);
    return EXIT_SUCCESS;
}
