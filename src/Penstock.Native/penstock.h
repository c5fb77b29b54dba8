/*
 * Penstock's C interface: min-cost flow, max flow, assignment, transport, graph cuts, live networks and files.
 *
 * penstock_call takes an operation and its named arguments, and gives a handle. That is a result, whose fields are
 * copied into the caller's buffers, or a model, which takes further calls. penstock_free ends either.
 *
 * Each function returns the status of the call. If that is not PENSTOCK_OK, penstock_message says why. A problem with
 * no solution is not an error: the call succeeds, and the field "status" says what was found.
 *
 * Arguments are read during the call, and not kept. Any thread may call. A model takes one call at a time, and refuses
 * a second. A forked child may call too, but its parent's handles mean nothing there. The library cannot be unloaded.
 */
#ifndef PENSTOCK_H
#define PENSTOCK_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum penstock_error {
    PENSTOCK_OK = 0,
    PENSTOCK_BAD_ARGUMENT = 1,
    PENSTOCK_BAD_HANDLE = 2,  /* Freed, or made before a fork. */
    PENSTOCK_BAD_STATE = 3,   /* The model is in use, or has no optimum to read. */
    PENSTOCK_BAD_FILE = 4,    /* A file does not hold a valid network. */
    PENSTOCK_IO_ERROR = 5,
    PENSTOCK_OVERFLOW = 6,    /* The numbers are beyond the solver's range. */
    PENSTOCK_NO_MEMORY = 7,
    PENSTOCK_UNAVAILABLE = 8, /* The library cannot run here, as on a processor without AVX2. */
    PENSTOCK_INTERNAL = 9
};

enum penstock_type {
    PENSTOCK_NONE = 0,    /* The result has no such field. */
    PENSTOCK_BOOL = 1,    /* One byte, 0 or 1. */
    PENSTOCK_INT32 = 2,
    PENSTOCK_INT64 = 3,
    PENSTOCK_FLOAT32 = 4,
    PENSTOCK_FLOAT64 = 5,
    PENSTOCK_TEXT = 6,    /* UTF-8. Its count is in bytes. */
    PENSTOCK_BYTES = 7,
    PENSTOCK_DIGITS = 8,  /* Whole numbers of which some exceed 64 bits, as text with a space between them. */
    PENSTOCK_PROGRESS = 9 /* One penstock_progress. */
};

enum penstock_status {
    PENSTOCK_OPTIMAL = 0,
    PENSTOCK_INFEASIBLE = 1,
    PENSTOCK_UNBOUNDED = 2,
    PENSTOCK_WITHIN = 3, /* Some flow meets the threshold. */
    PENSTOCK_ABOVE = 4,  /* None does. */
    PENSTOCK_STOPPED = 5
};

/* No limit, among capacities of type INT64. Among floats it is infinity. */
#define PENSTOCK_UNLIMITED INT64_MIN

/* Never 0. */
typedef uint64_t penstock_handle;

/* A single number is an array of one. Text with a count of -1 ends at its first zero byte. */
typedef struct penstock_argument {
    const char *name;
    int32_t type;
    const void *data;
    int64_t count;
} penstock_argument;

typedef struct penstock_field {
    int32_t type;
    int32_t is_array;
    int64_t count; /* For TEXT and DIGITS, the bytes, with the closing zero. */
} penstock_field;

/*
 * report is called on the caller's thread, up to ten times a second. The gap is NaN if the engine has none. Any return
 * but 0 stops the solve. It must return: no exception or longjmp may leave it.
 */
typedef struct penstock_progress {
    int (*report)(void *context, double seconds, int64_t steps, double gap);
    void *context;
} penstock_progress;

/*
 * Runs an operation, on a model or on 0. An argument that the operation does not take is an error. Those in brackets
 * may be left out. Nodes, arcs, rows and columns count from 0, in INT32 or INT64. Amounts and costs are INT64 or
 * FLOAT64, and a field is FLOAT64 if any of the arguments that it comes from is. docs/python.md says what each name
 * means: they are the same in Python.
 *
 * Every solve takes [engine, oracle, threads, time_limit, progress]. Its result has the fields status, explanation,
 * engine, seconds and proof. Given that proof as a further argument, the same call solves nothing: it rebuilds the
 * result and checks it, and adds the fields accepted and reason.
 *
 * On 0
 *   min_cost_flow  tails, heads, [costs, capacities, lowers, supplies, node_count, undirected, node_capacities,
 *                  node_costs, balance, maximize, tolerance, threshold], and for convex costs [quadratic],
 *                  [coefficients, powers], [step_arcs, step_flows, step_costs], [whole, gap]. A step gives an arc a new
 *                  unit cost from a flow on
 *                  -> cost, exact_cost, flows, potentials, value, cut, shortfall, imbalance, cycle, error_bound, notes,
 *                     shadow_prices, capacity_shadow_prices, node_capacity_shadow_prices, lowest_costs, highest_costs,
 *                     inexact_arcs, inexact_nodes, and with convex costs marginal_costs
 *   max_flow       tails, heads, capacities, source, sink, [costs, lowers, node_count, undirected, node_capacities,
 *                  node_costs, cut_only, source_side], and those for convex costs
 *                  -> the same, and path
 *   assignment     costs, row_count, column_count, [by_columns, maximize, forbidden, unmatched_cost]. The costs may be
 *                  INT32 or FLOAT32 too. They lie row by row, unless [rows, columns] say where each belongs
 *                  -> cost, columns, rows, row_potentials, column_potentials, error_bound,
 *                     competing_rows, competing_columns
 *   transport      a, b, [balance], and one of: costs, row by row; points_a, points_b, dimensions; shape_a, shape_b.
 *                  The last two take [metric, normalize]
 *                  -> cost, rows, columns, flows, row_potentials, column_potentials, error_bound, competing_rows,
 *                     competing_columns
 *   graph_cut      from_source, to_sink, tails, heads, capacities, reverse_capacities -> a model. The four
 *                  kinds of capacity have one type. With the proof of a solve, it gives the checked result instead
 *   live_network   tails, heads, [costs, capacities, lowers, supplies, node_count, balance] -> a model
 *   read           file, [nodes, supply, demand, column, sheet, layout, source, sink, undirected, maximize, tolerance,
 *                  balance, decimal_mark, capacity, forbidden, unmatched_cost] -> a model. A file is a path in TEXT, or
 *                  its content in BYTES. file, nodes, sheet, source and sink may be repeated, and so may column, which
 *                  is "ROLE=HEADING"
 *
 * On a graph cut
 *   solve          [from_source, to_sink], [capacities, reverse_capacities], [source_side]
 *                  -> value, on_source_side, path, error_bound
 *
 * On a live network
 *   apply          [kinds, subjects, heads, values, capacities, lowers], with an entry for each change, [progress]
 *                  -> as summary
 *   summary        -> status, cost, node_count, next_arc, batches
 *   flows          [arcs] -> flows
 *   error_bound    -> error_bound
 *   changed_arcs   -> arcs
 *   cost_range     arc -> least, most, where there is such a limit
 *   capacity_value arc -> value
 *   answer         -> as min_cost_flow, and accepted, reason
 *   network        -> tails, heads, costs, capacities, lowers, supplies of those that exist; their numbers in arcs and
 *                     nodes; next_arc, node_count
 *
 * On a file
 *   describe       -> description, warnings, node_count, arc_count, source, sink, tails, heads, costs, capacities,
 *                     lowers, supplies, names (end to end, in UTF-8), name_lengths, coefficients, powers, step_arcs,
 *                     step_flows, step_costs
 *   solve          [threshold, cut_only, source_side, whole, gap] -> as max_flow
 *   save           file
 */
int penstock_call(penstock_handle model, const char *operation, const penstock_argument *arguments, int32_t count,
    penstock_handle *result);

/* The kinds of change to a live network. Each names what it reads beside its subject. */
enum penstock_change {
    PENSTOCK_ADD_NODE = 0,    /* value: the supply. It has no subject. */
    PENSTOCK_REMOVE_NODE = 1,
    PENSTOCK_SET_SUPPLY = 2,  /* value */
    PENSTOCK_ADD_ARC = 3,     /* head, value: the cost, capacity, lower. Its subject is the tail. */
    PENSTOCK_REMOVE_ARC = 4,
    PENSTOCK_SET_COST = 5,    /* value */
    PENSTOCK_SET_BOUNDS = 6   /* capacity, lower */
};

int penstock_describe(penstock_handle result, const char *name, penstock_field *field);

/* Copies a field into a buffer with room for capacity items. The type must be the field's own. */
int penstock_get(penstock_handle result, const char *name, int32_t type, void *buffer, int64_t capacity);

/* Takes a result, a model, or 0. */
int penstock_free(penstock_handle handle);

typedef struct penstock_matching {
    const void *costs;                 /* The cell in row i and column j is at i * stride + j. */
    int32_t type;                      /* INT32, INT64, FLOAT32 or FLOAT64. Infinity forbids a pair. */
    int32_t row_count;
    int32_t column_count;
    int32_t stride;
    int32_t maximize;
    int32_t status;                    /* Out: OPTIMAL, INFEASIBLE or STOPPED. */
    const void *unmatched_cost;        /* Of the same type, or NULL. Any row may stay unmatched at this price. */
    const penstock_progress *progress; /* Or NULL. */
    int32_t *columns;                  /* Out, or NULL: for each row its column, or -1. */
    int32_t *rows;                     /* Out, or NULL: for each column its row, or -1. */
    double cost;                       /* Out: the total of the matched cells. */
} penstock_matching;

/* A dense assignment with no handle and no proof, for many small matrices. */
int penstock_match(penstock_matching *matching);

/* Why this thread's last failed call failed. The text lasts until its next failure. */
const char *penstock_message(void);

const char *penstock_version(void);

/* Runs the penstock command, without its own name, and returns the exit code. It takes over the process's signals. */
int penstock_main(int count, const char *const *arguments);

#ifdef __cplusplus
}
#endif

#endif
