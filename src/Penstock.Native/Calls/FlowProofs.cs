using System.Diagnostics;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock.Native.Calls;

/// <summary>
/// A network's answer as a proof, and back. Doubles are scaled to integers as the solve goes, so their proof also holds
/// those integers, and a checksum of the doubles that they stand for.
/// </summary>
internal static class FlowProofs
{
    private const byte Layout = (byte)'F';

    private enum Kind : byte
    {
        Optimal,
        MaximumFlow,
        MinimumCut,
        Bottleneck,
        Imbalance,
        Unbounded,
        UnlimitedPath,
        Within,
        Above,
        Stopped,
    }

    public static byte[] Write(DecimalAnswer answer, uint? checksum)
    {
        var proof = new ProofWriter(Layout).Item(checksum is not null);
        Write(proof, answer.Scaled);
        if (checksum is { } sum)
            WriteNumbers(proof.Item(sum), answer.Question.Scaled);
        if (answer.Scaled.Restated is { } restated)
        {
            proof.Item(restated.IsWhole).Item(restated.Gap).Number((answer.Scaled as OptimalFlow)?.Gap ?? 0);
            WriteNotation(proof, restated.Notation);
        }

        return proof.ToArray();
    }

    /// <summary>With a checksum, the question's network must have no numbers yet. It gets the proof's.</summary>
    public static DecimalAnswer Read(ReadOnlySpan<byte> bytes, Question question, uint? checksum)
    {
        var proof = new ProofReader(bytes, Layout);
        var answer = proof.Item<bool>() == checksum is not null ? Read(ref proof) : throw ProofReader.Damaged();
        bool isChanged = checksum is { } sum && proof.Item<uint>() != sum;
        if (checksum is not null)
            ReadNumbers(ref proof, question.Scaled);
        question.ThrowIfFaulty();
        if (!proof.IsAtEnd)
            answer = ReadRestated(ref proof, question, answer);
        FlowProblem.Answering(question, answer, new SolveStatistics());
        if (isChanged)
            answer.Checker = () => Verdict.Reject("the network has changed since the solve");
        return DecimalAnswer.For(question, answer);
    }

    /// <summary>With curves or whole flows, the answer is about a copy of the question in other units.</summary>
    private static FlowAnswer ReadRestated(ref ProofReader proof, Question question, FlowAnswer answer)
    {
        var (isWhole, share, gap) = (proof.Item<bool>(), proof.Item<double>(), proof.Number());
        if (isWhole)
            Question.ThrowIf(CurveFaults.OfWholeFlows(question.Scaled));
        var restated = CurveScaling.Restate(question, isWhole) with { Gap = share };
        var (own, wanted) = (restated.Notation, ReadNotation(ref proof, restated.Notation));
        if (share is not (> 0 and < 1) || (isWhole && wanted.AmountPlaces > 0))
            throw ProofReader.Damaged();
        if (wanted.CostPlaces < own.CostPlaces || wanted.AmountPlaces < own.AmountPlaces
            || !DecimalScaling.TryRefine(restated.Scaled, wanted.CostPlaces, wanted.AmountPlaces, isForChecker: true))
        {
            throw new ArgumentException("The proof is damaged, or the network has changed since the solve.");
        }

        restated.Scaled.Notation = wanted;
        if (answer is OptimalFlow best)
            answer = new OptimalFlow(best.Cost, gap, best.Flows, best.Potentials) { Throughput = best.Throughput };
        answer.Restated = restated;
        return answer;
    }

    private static void WriteNotation(ProofWriter proof, Notation notation) => proof
        .Item(notation.CostPlaces).Item(notation.AmountPlaces)
        .Numbers(notation.ErrorBound is { } bound ? [bound] : [])
        .Items<char>(string.Join('\n', notation.Notes));

    private static Notation ReadNotation(ref ProofReader proof, Notation named) => named with
    {
        CostPlaces = proof.Places(),
        AmountPlaces = proof.Places(),
        ErrorBound = proof.Numbers() is [var bound] ? bound : null,
        Notes = new string(proof.Items<char>()).Split('\n', StringSplitOptions.RemoveEmptyEntries),
    };

    private static void WriteNumbers(ProofWriter proof, ScaledNetwork scaled)
    {
        var network = scaled.Network;
        WriteNotation(proof, scaled.Notation);
        foreach (var quantity in Quantities.All)
        {
            var values = new IntegerVector(network.Stored(quantity).Length);
            for (int index = 0; index < values.Count; index++)
                values[index] = network.ExactAt(quantity, index) ?? FlowNetwork.Unlimited;
            proof.Vector(values);
        }
    }

    private static void ReadNumbers(ref ProofReader proof, ScaledNetwork scaled)
    {
        scaled.Notation = ReadNotation(ref proof, scaled.Notation);
        foreach (var quantity in Quantities.All)
        {
            // Either array may have room to spare.
            var values = proof.Vector();
            int count = values.Count == 0 ? 0 : Math.Min(values.Count, scaled.Network.StoredToChange(quantity).Length);
            for (int index = 0; index < count; index++)
            {
                bool isUnlimited = quantity.IsCapacity() && values[index] == FlowNetwork.Unlimited;
                scaled.Network.SetExactAt(quantity, index, isUnlimited ? null : values[index]);
            }
        }
    }

    private static void Write(ProofWriter proof, FlowAnswer answer)
    {
        proof = answer switch
        {
            OptimalFlow best => proof.Item(Kind.Optimal).Whole(best.Cost).Vector(best.Flows).Vector(best.Potentials),
            MaximumFlow most => proof.Item(Kind.MaximumFlow).Whole(most.Value).Vector(most.Flows).Indices(most.Cut),
            MinimumCut least => proof.Item(Kind.MinimumCut).Whole(least.Value).Indices(least.Cut),
            Infeasible { Imbalance.IsZero: false } none => proof.Item(Kind.Imbalance).Whole(none.Imbalance),
            Infeasible none => proof.Item(Kind.Bottleneck).Indices(none.Cut).Whole(none.Shortfall),
            Unbounded cycle => proof.Item(Kind.Unbounded).Indices(cycle.Cycle).Vector(cycle.FeasibleFlows ?? new(0)),
            UnlimitedPath open =>
                proof.Item(Kind.UnlimitedPath).Indices(open.Path).Vector(open.FeasibleFlows ?? new(0)),
            WithinThreshold within =>
                proof.Item(Kind.Within).Whole(within.Threshold).Whole(within.Cost).Vector(within.Flows),
            AboveThreshold above => proof.Item(Kind.Above).Whole(above.Threshold).Vector(above.Potentials),
            Stopped stopped => proof.Item(Kind.Stopped).Item(stopped.Reason),
            _ => throw new UnreachableException(),
        };
        proof.Item(answer.Throughput is not null);
        if (answer.Throughput is { } sent)
            proof.Item(sent.Amount).Indices(sent.Cut).Item(sent.Price).Vector(sent.Witness);
    }

    private static FlowAnswer Read(ref ProofReader proof)
    {
        FlowAnswer answer = proof.Item<Kind>() switch
        {
            Kind.Optimal => new OptimalFlow(proof.Whole(), proof.Vector(), proof.Vector()),
            Kind.MaximumFlow => new MaximumFlow(proof.Whole(), proof.Vector(), proof.Items<int>()),
            Kind.MinimumCut => new MinimumCut(proof.Whole(), new NodeSet(proof.Items<int>())),
            Kind.Imbalance => new Infeasible(proof.Whole()),
            Kind.Bottleneck => new Infeasible(proof.Items<int>(), proof.Whole()),
            Kind.Unbounded => new Unbounded(proof.Items<int>(), proof.Vector()),
            Kind.UnlimitedPath =>
                new UnlimitedPath(proof.Items<int>(), proof.Vector() is { Count: > 0 } flows ? flows : null),
            Kind.Within => new WithinThreshold(proof.Whole(), proof.Whole(), proof.Vector()),
            Kind.Above => new AboveThreshold(proof.Whole(), proof.Vector()),
            Kind.Stopped => new Stopped(proof.Item<StopReason>(), null, null),
            _ => throw ProofReader.Damaged(),
        };
        if (proof.Item<bool>())
        {
            answer.Throughput =
                new Throughput(proof.Item<Int128>(), proof.Items<int>(), proof.Item<Int128>(), proof.Vector());
        }

        return answer;
    }
}
