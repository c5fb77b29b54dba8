/*
 * The front of the library. The .NET runtime behind it ends the process if it cannot start, and does not survive a
 * fork, so every call passes through here first.
 *
 * A forked child has the runtime's memory but none of its other threads, whose locks stay taken and whom the garbage
 * collector would wait for. So the child never enters that runtime. It loads a copy of this file, with a new one.
 */
#define _GNU_SOURCE
#include "penstock.h"

#include "../Processor/processor.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define QUOTED(text) #text
#define EXPANDED(macro) QUOTED(macro)

/* Exports.cs has the same size. */
enum { MESSAGE_SIZE = 4096 };
enum { MOST_RUNTIME_KEYS = 8, EXIT_BAD_INPUT = 2 };

static const size_t SMALLEST_HEAP = (size_t)256 << 20;
static const char HEAP_SETTING[] = "DOTNET_GCRegionRange";

/* The managed functions, in Exports.cs. Each one writes its error into the buffer that it is given first. */
void managed_start(void);
int managed_call(char *, penstock_handle, const char *, const penstock_argument *, int32_t, penstock_handle *);
int managed_describe(char *, penstock_handle, const char *, penstock_field *);
int managed_get(char *, penstock_handle, const char *, int32_t, void *, int64_t);
int managed_free(char *, penstock_handle);
int managed_match(char *, penstock_matching *);
int managed_main(int, const char *const *);

typedef struct runtime {
    __typeof__(managed_start) *start;
    __typeof__(managed_call) *call;
    __typeof__(managed_describe) *describe;
    __typeof__(managed_get) *get;
    __typeof__(managed_free) *free;
    __typeof__(managed_match) *match;
    __typeof__(managed_main) *main;
} runtime;

/* Exported only so that a forked child can find it in its copy. */
const runtime *penstock_private_runtime(void)
{
    static const runtime own = {
        managed_start, managed_call, managed_describe, managed_get, managed_free, managed_match, managed_main,
    };
    return &own;
}

static _Thread_local char message[MESSAGE_SIZE];
static const runtime *_Atomic running;
static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static bool own_runtime_is_spent;
static char own_path[PATH_MAX];
static struct sigaction suspension_before_start;
static pthread_key_t runtime_keys[MOST_RUNTIME_KEYS];
static atomic_int runtime_key_count;

static int fail(int error, const char *text, const char *cause)
{
    snprintf(message, MESSAGE_SIZE, "%s%s", text, cause);
    return error;
}

/* The runtime hears of a thread's end through such a key. The linker sends its calls here, to note which they are. */
int __real_pthread_key_create(pthread_key_t *, void (*)(void *));
int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    int error = __real_pthread_key_create(key, destructor);
    if (error == 0 && runtime_key_count < MOST_RUNTIME_KEYS)
        runtime_keys[runtime_key_count++] = *key;
    return error;
}

static void before_fork(void)
{
    pthread_mutex_lock(&starting);
}

static void after_fork_in_parent(void)
{
    pthread_mutex_unlock(&starting);
}

/* Closes the two other ways into the old runtime: the end of this thread, and the signal that suspends threads. */
static void after_fork_in_child(void)
{
    while (runtime_key_count > 0)
        pthread_key_delete(runtime_keys[--runtime_key_count]);
    if (running)
        sigaction(SIGRTMIN, &suspension_before_start, NULL);
    running = NULL;
    pthread_mutex_unlock(&starting);
}

__attribute__((constructor)) static void on_load(void)
{
    Dl_info self;
    if (dladdr(own_path, &self) == 0 || !realpath(self.dli_fname, own_path))
        own_path[0] = '\0';
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

/* The loader knows a library by its path and its inode. So the copy is a new file, and its descriptor stays open. */
static int load_copy(const runtime **loaded)
{
    static const char failure[] = "Penstock could not load itself again after a fork: ";
    int original = open(own_path, O_RDONLY | O_CLOEXEC);
    int copy = original < 0 ? -1 : memfd_create("libpenstock", MFD_CLOEXEC);
    ssize_t sent = copy < 0 ? -1 : 1;
    while (sent > 0)
        sent = sendfile(copy, original, NULL, INT_MAX);
    int cause = errno;
    if (original >= 0)
        close(original);

    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", copy);
    bool is_new = sent == 0 && !dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    void *library = is_new ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    if (!library) {
        if (copy >= 0)
            close(copy);
        const char *reason = sent < 0 ? strerror(cause) : is_new ? dlerror() : "an earlier copy's file was closed";
        return fail(PENSTOCK_UNAVAILABLE, failure, reason);
    }

    const runtime *(*find)(void) = (const runtime *(*)(void))dlsym(library, "penstock_private_runtime");
    if (!find)
        return fail(PENSTOCK_UNAVAILABLE, failure, "its file has been replaced");
    *loaded = find();
    return PENSTOCK_OK;
}

static bool can_reserve(size_t size)
{
    void *range = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return range != MAP_FAILED && munmap(range, size) == 0;
}

/* Under a limit, the runtime would reserve half of the limit for its heap. This finds half of what is left. */
static size_t heap_within(size_t limit)
{
    size_t heap = limit / 2;
    while (heap >= SMALLEST_HEAP && !can_reserve(2 * heap))
        heap -= heap / 8;
    return heap;
}

static int start_within_limits(const runtime *chosen)
{
    struct rlimit space;
    bool sets_heap = getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY && !getenv(HEAP_SETTING);
    if (sets_heap) {
        size_t heap = heap_within(space.rlim_cur);
        if (heap < SMALLEST_HEAP)
            return fail(PENSTOCK_NO_MEMORY, "Penstock needs 600 MB of free address space: raise ulimit -v.", "");
        char hexadecimal[32];
        snprintf(hexadecimal, sizeof hexadecimal, "%zx", heap / SMALLEST_HEAP * SMALLEST_HEAP);
        setenv(HEAP_SETTING, hexadecimal, 1);
    }

    sigaction(SIGRTMIN, NULL, &suspension_before_start);
    own_runtime_is_spent = true;
    chosen->start();
    running = chosen;
    if (sets_heap)
        unsetenv(HEAP_SETTING);
    return PENSTOCK_OK;
}

static void *do_nothing(void *unused)
{
    return unused;
}

/* The runtime needs one thread of its own, and some memory that it can write to. */
static bool has_room_to_start(void)
{
    static const size_t needed = (size_t)64 << 20;
    pthread_t thread;
    void *memory = mmap(NULL, needed, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    bool has_thread = pthread_create(&thread, NULL, do_nothing, NULL) == 0 && pthread_join(thread, NULL) == 0;
    munmap(memory, needed);
    return has_thread;
}

static int start(void)
{
    if (!processor_suffices())
        return fail(PENSTOCK_UNAVAILABLE, PROCESSOR_FAULT, PROCESSOR_REMEDY);
    if (!has_room_to_start())
        return fail(PENSTOCK_NO_MEMORY, "There is not enough memory, or no thread left, to start Penstock.", "");
    const runtime *chosen = penstock_private_runtime();
    int error = own_runtime_is_spent ? load_copy(&chosen) : PENSTOCK_OK;
    return error ? error : start_within_limits(chosen);
}

static int ensure_running(void)
{
    if (running)
        return PENSTOCK_OK;
    pthread_mutex_lock(&starting);
    int error = running ? PENSTOCK_OK : start();
    pthread_mutex_unlock(&starting);
    return error;
}

const char *penstock_version(void)
{
    return EXPANDED(PENSTOCK_VERSION);
}

const char *penstock_message(void)
{
    return message;
}

int penstock_call(penstock_handle model, const char *operation, const penstock_argument *arguments, int32_t count,
    penstock_handle *result)
{
    if (result)
        *result = 0;
    int error = ensure_running();
    return error ? error : running->call(message, model, operation, arguments, count, result);
}

int penstock_describe(penstock_handle result, const char *name, penstock_field *field)
{
    int error = ensure_running();
    return error ? error : running->describe(message, result, name, field);
}

int penstock_get(penstock_handle result, const char *name, int32_t type, void *buffer, int64_t capacity)
{
    int error = ensure_running();
    return error ? error : running->get(message, result, name, type, buffer, capacity);
}

int penstock_free(penstock_handle handle)
{
    if (handle == 0)
        return PENSTOCK_OK;
    if (!running)
        return fail(PENSTOCK_BAD_HANDLE, "The handle is not one of this process's.", "");
    return running->free(message, handle);
}

int penstock_match(penstock_matching *matching)
{
    int error = ensure_running();
    return error ? error : running->match(message, matching);
}

int penstock_main(int count, const char *const *arguments)
{
    if (ensure_running() == PENSTOCK_OK)
        return running->main(count, arguments);
    fprintf(stderr, "penstock: %s\n", message);
    return EXIT_BAD_INPUT;
}
