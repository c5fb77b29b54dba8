/* The extension module penstock._native: Python's objects to and from the C interface. See _native.pyi. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdlib.h>

#include "penstock.h"

/* Newer headers define Py_RETURN_NONE without the reference that Python 3.11 needs, so it is not used. */

#pragma GCC visibility push(hidden)

/* A solve's link to Python while it runs without the GIL. */
typedef struct watcher {
    PyThreadState *thread;
    PyObject *callback;
    bool has_raised;
} watcher;

/* module.c */
PyObject *raise_error(int error);
int on_progress(void *context, double seconds, int64_t steps, double gap);

/* arrays.c */
PyObject *new_array(int type, Py_ssize_t count, void **data);
int type_of(const Py_buffer *view);

/* calls.c */
PyObject *call(PyObject *module, PyObject *args);
PyObject *free_handle(PyObject *module, PyObject *handle);

/* matching.c */
PyObject *pairs(PyObject *module, PyObject *const *args, Py_ssize_t count);
PyObject *partners(PyObject *module, PyObject *const *args, Py_ssize_t count);

#pragma GCC visibility pop
