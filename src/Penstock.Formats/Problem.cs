using Penstock.Certificates;
using Penstock.Model;

namespace Penstock.Formats;

/// <summary>What a file asks: a min-cost flow, or a max flow if it has terminals.</summary>
internal sealed record Problem(FlowNetwork Network, (int Source, int Sink)? Terminals = null)
{
    public FlowAnswer Solve(SolveOptions options, CancellationToken cancellation) => Terminals is var (source, sink)
        ? MaxFlow.Solve(Network, source, sink, options, cancellation)
        : MinCostFlow.Solve(Network, options, cancellation);

    public Verdict Check(FlowAnswer answer) => Terminals is var (source, sink)
        ? Checker.CheckMaxFlow(Network, source, sink, answer)
        : Checker.Check(Network, answer);
}
