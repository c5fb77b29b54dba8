/* Dense assignment with no handle, for the drop-ins whose small calls take a microsecond. */
#include "native.h"

#include <math.h>

enum {
    /* A matrix with fewer cells is solved sooner than the GIL could be handed over and taken back. */
    CELLS_WORTH_RELEASING = 1024,
    /* One with fewer is solved before anyone could press Ctrl+C. */
    CELLS_WORTH_WATCHING = 16384,
    STACK_ROWS = 256,
};

/* Says whether the object is a matrix that can be read where it lies, by rows or by columns. If so, holds its view. */
static bool view_matrix(PyObject *object, Py_buffer *view, penstock_matching *matching, bool *is_transposed)
{
    if (PyObject_GetBuffer(object, view, PyBUF_RECORDS_RO) < 0) {
        PyErr_Clear();
        return false;
    }

    int type = type_of(view);
    if (view->ndim == 2 && view->strides && type >= PENSTOCK_INT32 && type <= PENSTOCK_FLOAT64
        && view->shape[0] <= INT32_MAX && view->shape[1] <= INT32_MAX) {
        for (int across = 1; across >= 0; across--) {
            Py_ssize_t rows = view->shape[1 - across], columns = view->shape[across], size = view->itemsize;
            Py_ssize_t step = rows > 1 && columns > 0 ? view->strides[1 - across] : columns * size;
            Py_ssize_t stride = size == 4 ? step / 4 : step / 8;
            bool is_packed = rows == 0 || columns <= 1 || view->strides[across] == size;
            if (is_packed && stride * size == step && stride >= columns && stride <= INT32_MAX) {
                *is_transposed = across == 0;
                *matching = (penstock_matching){
                    .costs = view->buf,
                    .type = type,
                    .row_count = (int32_t)rows,
                    .column_count = (int32_t)columns,
                    .stride = (int32_t)stride,
                };
                return true;
            }
        }
    }

    PyBuffer_Release(view);
    return false;
}

static bool match(penstock_matching *matching)
{
    int64_t cells = (int64_t)matching->row_count * matching->column_count;
    watcher watch = {0};
    penstock_progress progress = {on_progress, &watch};
    matching->progress = cells >= CELLS_WORTH_WATCHING ? &progress : NULL;
    if (cells >= CELLS_WORTH_RELEASING)
        watch.thread = PyEval_SaveThread();
    int error = penstock_match(matching);
    if (watch.thread)
        PyEval_RestoreThread(watch.thread);
    if (error && !watch.has_raised)
        raise_error(error);
    return !error && !watch.has_raised;
}

static PyObject *list_pairs(const int32_t *matched, int32_t row_count, int32_t pair_count)
{
    void *rows, *columns;
    PyObject *row_array = new_array(PENSTOCK_INT64, pair_count, &rows);
    PyObject *column_array = row_array ? new_array(PENSTOCK_INT64, pair_count, &columns) : NULL;
    for (int32_t row = 0, pair = 0; column_array && row < row_count && pair < pair_count; row++) {
        if (matched[row] >= 0) {
            ((int64_t *)rows)[pair] = row;
            ((int64_t *)columns)[pair++] = matched[row];
        }
    }

    PyObject *both = column_array ? PyTuple_Pack(2, row_array, column_array) : NULL;
    Py_XDECREF(row_array);
    Py_XDECREF(column_array);
    return both;
}

PyObject *pairs(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    int maximize = count == 2 ? PyObject_IsTrue(args[1]) : PyErr_BadArgument() - 1;
    if (maximize < 0)
        return NULL;
    Py_buffer view;
    penstock_matching matching;
    bool is_transposed;
    if (!view_matrix(args[0], &view, &matching, &is_transposed))
        return Py_NewRef(Py_None);

    int32_t row_count = (int32_t)view.shape[0], column_count = (int32_t)view.shape[1], few[STACK_ROWS];
    int32_t *matched = row_count <= STACK_ROWS ? few : malloc(row_count * sizeof *matched);
    *(is_transposed ? &matching.rows : &matching.columns) = matched;
    matching.maximize = maximize;
    PyObject *answer = !matched                ? PyErr_NoMemory()
        : !match(&matching)                    ? NULL
        : matching.status != PENSTOCK_OPTIMAL ? PyTuple_New(0)
        : list_pairs(matched, row_count, row_count < column_count ? row_count : column_count);
    if (matched != few)
        free(matched);
    PyBuffer_Release(&view);
    return answer;
}

PyObject *partners(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
    double limit = count == 2 ? PyFloat_AsDouble(args[1]) : PyErr_BadArgument();
    if (PyErr_Occurred())
        return NULL;
    Py_buffer view;
    penstock_matching matching;
    bool is_transposed;
    if (!view_matrix(args[0], &view, &matching, &is_transposed))
        return Py_NewRef(Py_None);
    if (limit < INFINITY && matching.type != PENSTOCK_FLOAT64) {
        PyBuffer_Release(&view);
        return Py_NewRef(Py_None);
    }

    void *columns, *rows;
    PyObject *answer = NULL, *column_array = new_array(PENSTOCK_INT32, view.shape[0], &columns);
    PyObject *row_array = column_array ? new_array(PENSTOCK_INT32, view.shape[1], &rows) : NULL;
    if (row_array) {
        matching.columns = is_transposed ? rows : columns;
        matching.rows = is_transposed ? columns : rows;
        matching.unmatched_cost = limit < INFINITY ? &limit : NULL;
        answer = !match(&matching)                 ? NULL
            : matching.status != PENSTOCK_OPTIMAL ? PyTuple_New(0)
                                                   : Py_BuildValue("dOO", matching.cost, column_array, row_array);
    }

    Py_XDECREF(column_array);
    Py_XDECREF(row_array);
    PyBuffer_Release(&view);
    return answer;
}
