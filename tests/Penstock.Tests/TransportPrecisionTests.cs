using System.Globalization;
using Penstock.Collections;

namespace Penstock.Tests;

/// <summary>The truth lies within the error bound, and an optimal answer's bound is small.</summary>
public sealed class TransportPrecisionTests
{
    private const int Trials = 36;

    private static readonly Metric[] Metrics = [Metric.Squared, Metric.Euclidean, Metric.Manhattan];
    private static readonly double[] Magnitudes = [1e-300, 1e-160, 1e-19, 1e-9, 1, 1, 1, 1e9, 1e18];

    public enum Shape
    {
        Plain,
        WideMasses,
        WidePlaces,
        WideBoth,
        LightFarPoints,
        FarTwins,
        NearlyTheSame,
        Collinear,
        CrossingLines,
        OnePoint,
    }

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheOptimumLiesWithinTheBound(Shape shape)
    {
        int unproven = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var random = new SeededRandom((100 * trial) + (int)shape);
            var (from, to) = Sides(random, shape, dimensions: 1 + (trial / 3 % 3));
            var metric = Metrics[trial % 3];
            bool isPartial = trial % 4 == 3;

            // Copies of each point take a plane to the multiscale engine, and only multiply the masses.
            int copies = from.Dimensions == 2 && trial % 2 == 1 ? 40 : 1;
            var answer = Solve(Copied(from, copies), Copied(to, copies), metric, isPartial);
            var (optimum, divisor) = ExactTransport.Optimum(from, to, metric, normalize: !isPartial);
            ExactTransport.AssertWithinBound(answer, (isPartial ? copies * optimum : optimum, divisor));
            unproven += IsProven(answer) ? 0 : 1;
        }

        Assert.InRange(unproven, 0, Trials / 10);
    }

    [Theory]
    [InlineData(Shape.WideMasses, Metric.Euclidean)]
    [InlineData(Shape.WidePlaces, Metric.Manhattan)]
    [InlineData(Shape.WideBoth, Metric.Squared)]
    [InlineData(Shape.LightFarPoints, Metric.Squared)]
    [InlineData(Shape.FarTwins, Metric.Squared)]
    public void ItDoesSoForThousandsOfPoints(Shape shape, Metric metric)
    {
        var (from, to) = Sides(new SeededRandom(7), shape, dimensions: 2);
        var answer = Solve(Copied(from, 1100 / from.Count), Copied(to, 1100 / to.Count), metric, isPartial: false);
        ExactTransport.AssertWithinBound(answer, ExactTransport.Optimum(from, to, metric, normalize: true));
        Assert.True(IsProven(answer));
    }

    [Fact]
    public void WhatDoublesCannotProveIsNotCalledOptimal()
    {
        // A crumb crosses the gap, so the potentials beyond it are 1e18, and cannot tell distances near 1 apart.
        var from = Distribution.Cloud<double, double>([0, 1e9 + 0.5], 1, [1, 1]);
        var to = Distribution.Cloud<double, double>([1, 1e9 - 1, 1e9 + 2], 1, [1, 1, 1e-18]);
        var answer = Solve(from, to, Metric.Squared, isPartial: false);
        Assert.Equal((AnswerStatus.Stopped, StopReason.Precision), (answer.Status, answer.StopReason));
        Assert.Equal(0.5 + 1.125 + 0.25, answer.Cost.ToDouble(), 1e-6);
        Assert.False(answer.Check().IsAccepted);
    }

    [Theory]
    [InlineData(Metric.Squared)]
    [InlineData(Metric.Euclidean)]
    public void SidesThatDifferOnlyByRoundingAreOptimal(Metric metric)
    {
        double[] bell =
            [.. Enumerable.Range(0, 900).Select(cell => Math.Exp(-0.3 * Math.Pow((cell / 30) - (cell % 30), 2)))];
        Distribution from =
            Distribution.Grid(bell, 30, 30), to = Distribution.Grid([.. bell.Select(mass => mass * 0.3)], 30, 30);
        var answer = Solve(from, to, metric, isPartial: false);
        Assert.True(answer.Check().IsAccepted, answer.Check().Reason);
        Assert.InRange(answer.Cost.ToDouble() + answer.ErrorBound, 0, 1e-11);
    }

    private static TransportAnswer Solve(Distribution from, Distribution to, Metric metric, bool isPartial) => isPartial
        ? Transport.SolvePartial(from, to, Balance.MaxFlow, metric, null, TestContext.Current.CancellationToken)
        : Transport.Solve(from, to, metric, normalize: true, null, TestContext.Current.CancellationToken);

    private static Distribution Copied(Distribution side, int copies) => new(
        [.. Enumerable.Repeat(side.Coordinates, copies).SelectMany(copy => copy)],
        side.Dimensions,
        [.. Enumerable.Repeat(side.Masses, copies).SelectMany(copy => copy)]);

    private static bool IsProven(TransportAnswer answer)
    {
        if (answer.Status != AnswerStatus.Optimal)
            return false;
        var verdict = answer.Check();
        Assert.True(verdict.IsAccepted, verdict.Reason);
        Assert.InRange(answer.ErrorBound, 0, Math.Max(1e-6 * answer.Cost.ToDouble(), 1e-300));
        return true;
    }

    private static (Distribution From, Distribution To) Sides(SeededRandom random, Shape shape, int dimensions)
    {
        // No side is made of short decimals, which would stand for themselves and not for their doubles.
        double Plain()
        {
            double value = (random.Below(1 << 30) + 1.0) / 1073741827;
            bool isShort = double.Parse(
                value.ToString("E14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == value;
            return isShort ? Math.BitIncrement(value) : value;
        }

        double Wide() => Plain() * Magnitudes[random.Below(Magnitudes.Length)];
        double[] Many(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
        double[] first = Many(dimensions, Plain), second = Many(dimensions, () => Plain() - 0.5);
        Distribution Side(int count, double[] direction)
        {
            double[] Point() => shape switch
            {
                Shape.WidePlaces or Shape.WideBoth => Many(dimensions, () => random.Below(2) == 0 ? Wide() : -Wide()),
                Shape.Collinear or Shape.CrossingLines when Plain() is var along =>
                    [.. direction.Select(part => 3 + (along * part))],
                Shape.OnePoint when direction == first => first,
                _ => Many(dimensions, Plain),
            };
            double[] masses = Many(count, shape is Shape.WideMasses or Shape.WideBoth ? Wide : Plain);
            masses[0] = Plain();
            masses[^1] = random.Below(4) == 0 ? 0 : masses[^1];
            return new Distribution([.. Enumerable.Range(0, count).SelectMany(_ => Point())], dimensions, masses);
        }

        Distribution With(Distribution side, double place, double mass) =>
            new([.. side.Coordinates, .. Many(dimensions, () => place)], dimensions, [.. side.Masses, mass]);
        Distribution from = Side(random.Between(2, 9), first), to =
            Side(random.Between(2, 9), shape == Shape.Collinear ? first : second);
        double far = Math.Pow(10, random.Between(4, 18));
        return shape switch
        {
            Shape.LightFarPoints => (With(from, -far * Plain(), Plain() / far / far), With(to, far, Plain() / far)),
            Shape.FarTwins =>
                (With(from, far, 1), With(new(Many(from.Coordinates.Length, Plain), dimensions, from.Masses), far, 1)),
            Shape.NearlyTheSame =>
                (from, new([.. from.Coordinates.Select(place => place + (Plain() * 1e-11))], dimensions, from.Masses)),
            _ => (from, to),
        };
    }
}
