/* Linked into the native program, where it runs before main starts the runtime. */
#include "../Processor/processor.h"

#include <stdio.h>
#include <stdlib.h>

enum { EXIT_BAD_INPUT = 2 };

__attribute__((constructor)) static void require_processor(void)
{
    if (processor_suffices())
        return;
    fputs("penstock: " PROCESSOR_FAULT PROCESSOR_REMEDY "\n", stderr);
    _Exit(EXIT_BAD_INPUT);
}
