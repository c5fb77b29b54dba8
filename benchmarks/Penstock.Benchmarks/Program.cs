Penstock.Benchmarks.HierarchySuite.Run();
