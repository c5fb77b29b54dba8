/* The extension module penstock._native: Python's objects to and from the C interface. See _native.pyi. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "penstock.h"

/* Newer headers define Py_RETURN_NONE without the reference that Python 3.11 needs, so it is not used here. */

enum {
    /* A matrix with fewer cells is solved sooner than the GIL could be handed over and taken back. */
    CELLS_WORTH_RELEASING = 1024,
    /* One with fewer is solved before anyone could press Ctrl+C. */
    CELLS_WORTH_WATCHING = 16384,
    STACK_ROWS = 256,
};

/* Taking the GIL back can mean a wait of 5 ms, which a short solve should not pay to look for signals. */
static const double QUIET_SECONDS = 0.05;

static PyObject *input_error, *stale_handle;

static PyObject *raise_error(int error)
{
    PyObject *kind = error == PENSTOCK_BAD_ARGUMENT ? PyExc_ValueError
        : error == PENSTOCK_BAD_HANDLE              ? stale_handle
        : error == PENSTOCK_BAD_FILE                ? input_error
        : error == PENSTOCK_IO_ERROR                ? PyExc_OSError
        : error == PENSTOCK_OVERFLOW                ? PyExc_OverflowError
        : error == PENSTOCK_NO_MEMORY               ? PyExc_MemoryError
                                                    : PyExc_RuntimeError;
    return PyErr_Format(kind, "%s", penstock_message());
}

/*
 * Arrays are made through NumPy's table of C functions, since two calls of numpy.empty take as long as a small solve.
 * The three entries used here are the same in NumPy 1 and 2. Its headers would tie the wheel to the NumPy of the build.
 */
enum { NUMPY_ABI_VERSION = 0, NUMPY_ARRAY_TYPE = 2, NUMPY_NEW_ARRAY = 93, NUMPY_2_ABI = 0x02000000 };
enum { NUMPY_BOOL = 0, NUMPY_INT = 5, NUMPY_LONG = 7, NUMPY_LONG_LONG = 9, NUMPY_FLOAT = 11, NUMPY_DOUBLE = 12 };

typedef PyObject *numpy_new_array(void *type, int dimensions, const Py_ssize_t *shape, int item_type,
    const Py_ssize_t *strides, void *data, int item_size, int flags, PyObject *parent);

typedef struct numpy_array_head {
    PyObject head;
    void *data;
} numpy_array_head;

static void **numpy_table;

/* NumPy is imported for the first array, so that the command starts without it. */
static bool import_numpy(void)
{
    PyObject *core = PyImport_ImportModule("numpy._core._multiarray_umath");
    if (!core && PyErr_ExceptionMatches(PyExc_ModuleNotFoundError)) {
        PyErr_Clear();
        core = PyImport_ImportModule("numpy.core._multiarray_umath");
    }

    PyObject *capsule = core ? PyObject_GetAttrString(core, "_ARRAY_API") : NULL;
    void **table = capsule ? PyCapsule_GetPointer(capsule, NULL) : NULL;
    if (table && ((unsigned (*)(void))table[NUMPY_ABI_VERSION])() > NUMPY_2_ABI)
        PyErr_SetString(PyExc_ImportError, "Penstock needs NumPy 1 or 2.");
    else
        numpy_table = table;
    Py_XDECREF(capsule);
    Py_XDECREF(core);
    return numpy_table != NULL;
}

static PyObject *new_array(int type, Py_ssize_t count, void **data)
{
    static const int item_types[] = {
        [PENSTOCK_BOOL] = NUMPY_BOOL,
        [PENSTOCK_INT32] = NUMPY_INT,
        [PENSTOCK_INT64] = sizeof(long) == sizeof(int64_t) ? NUMPY_LONG : NUMPY_LONG_LONG,
        [PENSTOCK_FLOAT32] = NUMPY_FLOAT,
        [PENSTOCK_FLOAT64] = NUMPY_DOUBLE,
    };
    if (!numpy_table && !import_numpy())
        return NULL;
    numpy_new_array *make = (numpy_new_array *)numpy_table[NUMPY_NEW_ARRAY];
    PyObject *array = make(numpy_table[NUMPY_ARRAY_TYPE], 1, &count, item_types[type], NULL, NULL, 0, 0, NULL);
    if (array)
        *data = ((numpy_array_head *)array)->data;
    return array;
}

static int type_of(const Py_buffer *view)
{
    if (!view->format || view->format[0] == '\0' || view->format[1] != '\0')
        return PENSTOCK_NONE;
    switch (view->format[0]) {
    case '?': return PENSTOCK_BOOL;
    case 'B': return PENSTOCK_BYTES;
    case 'f': return PENSTOCK_FLOAT32;
    case 'd': return PENSTOCK_FLOAT64;
    case 'i':
    case 'l':
    case 'q': return view->itemsize == 4 ? PENSTOCK_INT32 : PENSTOCK_INT64;
    default: return PENSTOCK_NONE;
    }
}

/* A solve's link to Python while it runs without the GIL. */
typedef struct watcher {
    PyThreadState *thread;
    PyObject *callback;
    bool has_raised;
} watcher;

static int on_progress(void *context, double seconds, int64_t steps, double gap)
{
    watcher *watch = context;
    /* Only the main thread gets signals. A daemon that asked for the GIL at exit would be ended inside the solver. */
    if (watch->has_raised || (!watch->callback && (seconds < QUIET_SECONDS || syscall(SYS_gettid) != getpid())))
        return watch->has_raised;

    PyEval_RestoreThread(watch->thread);
    watch->has_raised = PyErr_CheckSignals() < 0;
    if (watch->callback && !watch->has_raised) {
        PyObject *ignored = PyObject_CallFunction(watch->callback, "dLd", seconds, (long long)steps, gap);
        watch->has_raised = ignored == NULL;
        Py_XDECREF(ignored);
    }

    watch->thread = PyEval_SaveThread();
    return watch->has_raised;
}

/* What an argument points into. */
typedef struct holder {
    Py_buffer view;
    int64_t whole;
    double real;
} holder;

static bool read_argument(PyObject *pair, penstock_argument *argument, holder *held)
{
    PyObject *value;
    if (!PyArg_ParseTuple(pair, "sO", &argument->name, &value))
        return false;
    argument->count = 1;
    if (PyLong_Check(value)) {
        held->whole = PyLong_AsLongLong(value);
        argument->type = PENSTOCK_INT64;
        argument->data = &held->whole;
    } else if (PyFloat_Check(value)) {
        held->real = PyFloat_AsDouble(value);
        argument->type = PENSTOCK_FLOAT64;
        argument->data = &held->real;
    } else if (PyUnicode_Check(value)) {
        Py_ssize_t length = 0;
        argument->type = PENSTOCK_TEXT;
        argument->data = PyUnicode_AsUTF8AndSize(value, &length);
        argument->count = length;
    } else if (!PyObject_CheckBuffer(value)) {
        PyErr_Format(PyExc_TypeError, "%s cannot be %R", argument->name, value);
    } else if (PyObject_GetBuffer(value, &held->view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) == 0) {
        argument->type = type_of(&held->view);
        argument->data = held->view.buf;
        argument->count = held->view.itemsize ? held->view.len / held->view.itemsize : 0;
    }

    return !PyErr_Occurred();
}

static PyObject *parse_digits(PyObject *text, bool is_array)
{
    if (!is_array)
        return PyNumber_Long(text);
    PyObject *numbers = PyUnicode_Split(text, NULL, -1);
    for (Py_ssize_t at = 0; numbers && at < PyList_Size(numbers); at++) {
        PyObject *number = PyNumber_Long(PyList_GetItem(numbers, at));
        if (!number || PyList_SetItem(numbers, at, number) < 0)
            Py_CLEAR(numbers);
    }

    PyObject *numpy = numbers ? PyImport_ImportModule("numpy") : NULL;
    PyObject *array = numpy ? PyObject_CallMethod(numpy, "array", "Os", numbers, "object") : NULL;
    Py_XDECREF(numpy);
    Py_XDECREF(numbers);
    return array;
}

static PyObject *read_field(penstock_handle result, const char *name, penstock_field field)
{
    union {
        uint8_t flag;
        int32_t narrow;
        int64_t whole;
        double real;
    } single;
    void *data = &single;
    PyObject *buffer = NULL;
    if (field.type >= PENSTOCK_TEXT) {
        if (!(buffer = PyBytes_FromStringAndSize(NULL, field.count)))
            return NULL;
        data = PyBytes_AsString(buffer);
    } else if (field.is_array && !(buffer = new_array(field.type, field.count, &data))) {
        return NULL;
    }

    int error = penstock_get(result, name, field.type, data, field.count);
    if (error) {
        Py_XDECREF(buffer);
        return raise_error(error);
    }

    if (field.type == PENSTOCK_TEXT || field.type == PENSTOCK_DIGITS) {
        PyObject *text = PyUnicode_DecodeUTF8(data, field.count - 1, NULL);
        Py_DECREF(buffer);
        if (!text || field.type == PENSTOCK_TEXT)
            return text;
        PyObject *numbers = parse_digits(text, field.is_array);
        Py_DECREF(text);
        return numbers;
    }

    return buffer                       ? buffer
        : field.type == PENSTOCK_BOOL  ? PyBool_FromLong(single.flag)
        : field.type == PENSTOCK_INT32 ? PyLong_FromLong(single.narrow)
        : field.type == PENSTOCK_INT64 ? PyLong_FromLongLong(single.whole)
                                       : PyFloat_FromDouble(single.real);
}

typedef struct wish {
    const char *name;
    penstock_field field;
} wish;

static PyObject *read_fields(penstock_handle result, const wish *wishes, Py_ssize_t count)
{
    PyObject *fields = PyDict_New();
    for (Py_ssize_t at = 0; fields && at < count; at++) {
        if (wishes[at].field.type == PENSTOCK_NONE)
            continue;
        PyObject *value = read_field(result, wishes[at].name, wishes[at].field);
        if (!value || PyDict_SetItemString(fields, wishes[at].name, value) < 0)
            Py_CLEAR(fields);
        Py_XDECREF(value);
    }

    return fields;
}

static PyObject *call(PyObject *module, PyObject *args)
{
    unsigned long long model;
    const char *operation;
    PyObject *pairs, *wanted, *callback;
    if (!PyArg_ParseTuple(args, "KsO!OO", &model, &operation, &PyTuple_Type, &pairs, &wanted, &callback))
        return NULL;
    Py_ssize_t count = PyTuple_Size(pairs), wish_count = wanted == Py_None ? 0 : PyTuple_Size(wanted);
    if (wish_count < 0)
        return NULL;

    penstock_argument *arguments = calloc(count + 1, sizeof *arguments);
    holder *held = calloc(count + 1, sizeof *held);
    wish *wishes = calloc(wish_count + 1, sizeof *wishes);
    bool ok = (arguments && held && wishes) || PyErr_NoMemory();
    for (Py_ssize_t at = 0; ok && at < count; at++)
        ok = read_argument(PyTuple_GetItem(pairs, at), &arguments[at], &held[at]);
    for (Py_ssize_t at = 0; ok && at < wish_count; at++)
        ok = (wishes[at].name = PyUnicode_AsUTF8AndSize(PyTuple_GetItem(wanted, at), NULL)) != NULL;

    PyObject *answer = NULL;
    if (ok) {
        watcher watch = {.callback = callback == Py_None ? NULL : callback};
        penstock_progress progress = {on_progress, &watch};
        arguments[count] = (penstock_argument){"progress", PENSTOCK_PROGRESS, &progress, 1};
        penstock_handle result;
        watch.thread = PyEval_SaveThread();
        int error = penstock_call(model, operation, arguments, (int32_t)count + 1, &result);
        for (Py_ssize_t at = 0; !error && !watch.has_raised && at < wish_count; at++)
            error = penstock_describe(result, wishes[at].name, &wishes[at].field);
        PyEval_RestoreThread(watch.thread);

        if (!watch.has_raised) {
            answer = error          ? raise_error(error)
                : wanted == Py_None ? PyLong_FromUnsignedLongLong(result)
                                    : read_fields(result, wishes, wish_count);
        }

        if (!answer || wanted != Py_None)
            penstock_free(result);
    }

    for (Py_ssize_t at = 0; held && at < count; at++)
        PyBuffer_Release(&held[at].view);
    free(arguments);
    free(held);
    free(wishes);
    return answer;
}

static PyObject *free_handle(PyObject *module, PyObject *handle)
{
    penstock_handle number = PyLong_AsUnsignedLongLong(handle);
    if (PyErr_Occurred())
        return NULL;
    penstock_free(number);
    return Py_NewRef(Py_None);
}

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

static PyObject *list_pairs(const int32_t *partners, int32_t row_count, int32_t pair_count)
{
    void *rows, *columns;
    PyObject *row_array = new_array(PENSTOCK_INT64, pair_count, &rows);
    PyObject *column_array = row_array ? new_array(PENSTOCK_INT64, pair_count, &columns) : NULL;
    for (int32_t row = 0, pair = 0; column_array && row < row_count && pair < pair_count; row++) {
        if (partners[row] >= 0) {
            ((int64_t *)rows)[pair] = row;
            ((int64_t *)columns)[pair++] = partners[row];
        }
    }

    PyObject *both = column_array ? PyTuple_Pack(2, row_array, column_array) : NULL;
    Py_XDECREF(row_array);
    Py_XDECREF(column_array);
    return both;
}

static PyObject *pairs(PyObject *module, PyObject *const *args, Py_ssize_t count)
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
    int32_t *partners = row_count <= STACK_ROWS ? few : malloc(row_count * sizeof *partners);
    *(is_transposed ? &matching.rows : &matching.columns) = partners;
    matching.maximize = maximize;
    PyObject *answer = !partners               ? PyErr_NoMemory()
        : !match(&matching)                    ? NULL
        : matching.status != PENSTOCK_OPTIMAL ? PyTuple_New(0)
        : list_pairs(partners, row_count, row_count < column_count ? row_count : column_count);
    if (partners != few)
        free(partners);
    PyBuffer_Release(&view);
    return answer;
}

static PyObject *partners(PyObject *module, PyObject *const *args, Py_ssize_t count)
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

static PyObject *run_command(PyObject *module, PyObject *words)
{
    Py_ssize_t count = PyTuple_Size(words);
    const char **arguments = calloc(count + 1, sizeof *arguments);
    if (!arguments)
        return PyErr_NoMemory();
    for (Py_ssize_t at = 0; at < count && !PyErr_Occurred(); at++)
        arguments[at] = PyBytes_AsString(PyTuple_GetItem(words, at));
    PyObject *code = PyErr_Occurred() ? NULL : PyLong_FromLong(penstock_main((int)count, arguments));
    free(arguments);
    return code;
}

static PyMethodDef functions[] = {
    {"call", call, METH_VARARGS, NULL},
    {"free", free_handle, METH_O, NULL},
    {"pairs", (PyCFunction)(void (*)(void))pairs, METH_FASTCALL, NULL},
    {"partners", (PyCFunction)(void (*)(void))partners, METH_FASTCALL, NULL},
    {"main", run_command, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "penstock._native", .m_size = -1, functions};

PyMODINIT_FUNC PyInit__native(void)
{
    PyObject *module = PyModule_Create(&definition);
    input_error = PyErr_NewExceptionWithDoc(
        "penstock.InputError", "A file does not hold a valid network.", PyExc_ValueError, NULL);
    stale_handle = PyErr_NewException("penstock._native.StaleHandleError", PyExc_RuntimeError, NULL);
    if (!module || PyModule_AddObjectRef(module, "InputError", input_error) < 0
        || PyModule_AddObjectRef(module, "StaleHandleError", stale_handle) < 0
        || PyModule_AddStringConstant(module, "version", penstock_version()) < 0) {
        Py_CLEAR(module);
    }

    return module;
}
