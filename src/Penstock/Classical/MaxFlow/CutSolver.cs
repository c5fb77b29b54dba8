using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Classical.MaxFlow.Ibfs;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow;

/// <summary>
/// Runs the engine that was asked for on a graph. Under <c>auto</c> a guess gets that graph and the first turn, and
/// each other engine builds a graph of its own if its turn ever comes.
/// </summary>
internal sealed class CutSolver<TFlow>(CutTask<TFlow> task, FoldedNetwork<TFlow> folded, SolveMonitor monitor)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int Factor = 10;

    // Work for each unit of a graph's size. The head start is about what an easy cut takes.
    private const double HeadStartASize = 10;

    // What an engine forecasts before it has begun: low enough to take over as soon as IBFS struggles. Push-relabel has
    // rarely been ahead, so it gets little more than its share.
    private const double UsualRival = 5;
    private const double UsualPushRelabel = 400;

    // With fewer of the nodes at a terminal, paths are long, and IBFS does well only where a picture has a narrow cut.
    private const double FewAtTerminals = 0.01;

    private readonly CutGraph<TFlow> graph = folded.Graph;

    /// <summary>Forests that an earlier solve left on the graph, if they are up to date.</summary>
    public ExcessesIbfs<TFlow>? Forests { get; init; }

    /// <summary>
    /// Whether the graph has an earlier solve's flow. The few excesses that were left say nothing of the kind of
    /// network, and only IBFS leaves forests for the next solve.
    /// </summary>
    public bool IsAgain { get; init; }

    public CutRun<TFlow>.Found Solve(Engine asked) =>
        (CutRun<TFlow>.Found)(asked == Engine.Auto ? Led(Guess()).Run() : RunOnGraph(asked, monitor).Solve());

    /// <summary>The guess's forecasts are divided by the trust in it.</summary>
    public Portfolio Led(Engine guess, double trust = 1)
    {
        double size = WorkMeter.SizeOf(graph.NodeCount, graph.SlotCount);
        List<Runner> runners = [new(own => RunOnGraph(guess, own), 0, trust)];
        foreach (var (engine, usual) in (ReadOnlySpan<(Engine, double)>)
            [(Engine.Pseudoflow, UsualRival), (Engine.Ibfs, UsualRival), (Engine.PushRelabel, UsualPushRelabel)])
        {
            double work = usual * size;
            if (engine != guess)
                runners.Add(new(own => new CutRun<TFlow>(engine, task, own) { UsualWork = work }, work));
        }

        return new Portfolio(runners, HeadStartASize * size, (_, giver) => giver, monitor) { Factor = Factor };
    }

    private CutRun<TFlow> RunOnGraph(Engine engine, SolveMonitor own) =>
        new(engine, task, own) { Given = folded, Forests = engine == Engine.Ibfs ? Forests : null };

    private Engine Guess()
    {
        if (IsAgain)
            return Engine.Ibfs;
        int atTerminals = 0;
        foreach (ref readonly var node in graph.Nodes.AsSpan())
            atTerminals += node.Excess != TFlow.Zero ? 1 : 0;
        return atTerminals < FewAtTerminals * graph.NodeCount && HasOneWayEdges() ? Engine.Pseudoflow : Engine.Ibfs;
    }

    /// <summary>Whether a tenth of the edges have room only one way. A picture has no such edges.</summary>
    private bool HasOneWayEdges()
    {
        const int Samples = 256;
        var random = new SeededRandom(1);
        int oneWay = 0;
        for (int sample = 0; sample < Samples && graph.SlotCount > 0; sample++)
        {
            var slot = graph.Slots[random.Below(graph.SlotCount)];
            if (Direction<FromExcess, TFlow>.LeadsOut(slot) != Direction<FromExcess, TFlow>.LeadsIn(slot))
                oneWay++;
        }

        return oneWay > Samples / 10;
    }
}
