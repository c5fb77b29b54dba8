/* The .NET runtime aborts on a processor that lacks the instructions of the build, so this is asked before it starts. */
#ifndef PENSTOCK_PROCESSOR_H
#define PENSTOCK_PROCESSOR_H

#include <stdbool.h>

#if defined(NEEDS_AVX2) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>
#endif

#define PROCESSOR_FAULT "This build of Penstock needs a processor with AVX2. "
#define PROCESSOR_REMEDY "Build it again, with IlcInstructionSet=x86-64-v2 in the environment."

static inline bool processor_suffices(void)
{
#if !defined(NEEDS_AVX2)
    return true;
#elif defined(CPU_FEATURE_ACTIVE)
    return CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI2) && CPU_FEATURE_ACTIVE(FMA);
#else
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
#endif
}

#endif
