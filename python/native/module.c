/* The module itself, its errors, and its answer to Ctrl+C. */
#include "native.h"

#include <sys/syscall.h>
#include <unistd.h>

/* Taking the GIL back can mean a wait of 5 ms, which a short solve should not pay to look for signals. */
static const double QUIET_SECONDS = 0.05;

static PyObject *input_error, *stale_handle;

PyObject *raise_error(int error)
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

int on_progress(void *context, double seconds, int64_t steps, double gap)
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
