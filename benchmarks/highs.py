"""Solves an LP or MPS file with HiGHS, and prints the seconds for reading and solving it, and the optimum."""

import sys
import time

import highspy

solver = highspy.Highs()
solver.setOptionValue("output_flag", False)
started = time.perf_counter()
solver.readModel(sys.argv[1])
solver.run()
print(time.perf_counter() - started, solver.getInfo().objective_function_value)
