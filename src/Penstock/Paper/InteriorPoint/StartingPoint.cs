using System.Numerics;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// A point to start a descent from: a flow within the bounds on each arc, and an extension whose artificial edges take
/// up whatever that flow leaves over at the nodes.
/// </summary>
internal sealed class StartingPoint<T>
    where T : struct, IBinaryInteger<T>
{
    /// <summary>
    /// With no earlier run, every arc has the flow of a typical one, but is at most half full. A stream keeps the
    /// flow that it has reached, with the arcs that it has not seen empty, and its nodes get anchors.
    /// </summary>
    public StartingPoint(NormalForm problem, Scale scale, Checkpoint? earlier = null, Action? heartbeat = null)
    {
        int bits = scale.FractionBits;
        var arcFlows = new T[problem.ArcCount];
        var excess = Array.ConvertAll(problem.Supplies.ToArray(), supply => T.CreateChecked(supply) << bits);
        var typical = TypicalArc.Of(problem);
        var usualFlow = T.CreateSaturating(Math.ScaleB(typical.Flow, bits));
        Price = typical.Flow * typical.Cost;
        for (int arc = 0; arc < arcFlows.Length; arc++)
        {
            heartbeat.Poll(arc);
            var full = T.CreateChecked(Extension.CapacityOf(problem, scale, arc)) << bits;
            arcFlows[arc] = earlier is null ? T.Min(full >> 1, usualFlow)
                : arc >= earlier.ArcFlows.Length ? T.Zero
                : T.Min(T.CreateSaturating(earlier.ArcFlows[arc] << (bits - earlier.FractionBits)), full);
            excess[problem.Tails[arc]] -= arcFlows[arc];
            excess[problem.Heads[arc]] += arcFlows[arc];
        }

        Graph = new Extension(problem, scale);
        Flows = new List<T>(problem.ArcCount + problem.NodeCount);
        foreach (var left in excess)
        {
            int vertex = Graph.AddNode();
            heartbeat.Poll(vertex);
            if (!T.IsZero(left))
            {
                Graph.AddArtificial(vertex, T.IsPositive(left), Int128.CreateChecked(T.Abs(left) >> (bits - 1)) + 1);
                Flows.Add(T.Abs(left));
            }

            if (earlier is not null)
            {
                Graph.AddAnchors(vertex);
                Flows.Add(T.Zero);
                Flows.Add(T.Zero);
            }
        }

        foreach (var flow in arcFlows)
        {
            heartbeat.Poll(Graph.ArcCount);
            if (Graph.AddArc())
                Flows.Add(flow);
        }
    }

    /// <summary>What a typical arc spends: a good price for the first phase.</summary>
    public double Price { get; }

    public Extension Graph { get; }

    /// <summary>By edge, in grains.</summary>
    public List<T> Flows { get; }
}
