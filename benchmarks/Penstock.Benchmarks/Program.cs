return args.Length > 0 ? Penstock.Benchmarks.OrToolsPeer.Run(args[0]) : 0;
