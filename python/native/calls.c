/* Named arguments in, and a dictionary of fields out. */
#include "native.h"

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

PyObject *call(PyObject *module, PyObject *args)
{
    unsigned long long model;
    const char *operation;
    PyObject *given, *wanted, *callback;
    if (!PyArg_ParseTuple(args, "KsO!OO", &model, &operation, &PyTuple_Type, &given, &wanted, &callback))
        return NULL;
    Py_ssize_t count = PyTuple_Size(given), wish_count = wanted == Py_None ? 0 : PyTuple_Size(wanted);
    if (wish_count < 0)
        return NULL;

    penstock_argument *arguments = calloc(count + 1, sizeof *arguments);
    holder *held = calloc(count + 1, sizeof *held);
    wish *wishes = calloc(wish_count + 1, sizeof *wishes);
    bool ok = (arguments && held && wishes) || PyErr_NoMemory();
    for (Py_ssize_t at = 0; ok && at < count; at++)
        ok = read_argument(PyTuple_GetItem(given, at), &arguments[at], &held[at]);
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

PyObject *free_handle(PyObject *module, PyObject *handle)
{
    penstock_handle number = PyLong_AsUnsignedLongLong(handle);
    if (PyErr_Occurred())
        return NULL;
    penstock_free(number);
    return Py_NewRef(Py_None);
}
