/* NumPy's arrays. */
#include "native.h"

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

PyObject *new_array(int type, Py_ssize_t count, void **data)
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

int type_of(const Py_buffer *view)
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
