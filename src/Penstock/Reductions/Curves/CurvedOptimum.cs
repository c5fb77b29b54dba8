using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <summary>
/// The best flow that an engine for curves found. Its gap is wider than was asked only if doubles can tell no finer.
/// </summary>
internal sealed record CurvedOptimum(CurvedFlow Flow) : Outcome;
