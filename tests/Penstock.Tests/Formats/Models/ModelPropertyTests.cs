using System.Text;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Formats.Problems;

namespace Penstock.Tests.Formats.Models;

public sealed class ModelPropertyTests
{
    private static readonly decimal[] Scales = [1, 1, -1, -1, 2, -3, 0.5m, 7, -0.25m, 10];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ANetworkHasTheSameOptimumHoweverItIsWritten(bool isStar)
    {
        HashSet<string> statuses = [];
        for (int seed = 0; seed < 100; seed++)
        {
            var (program, network) = RandomNetwork(new SeededRandom(seed), isStar);
            var (status, cost) = ReferenceSolver.Solve(network);
            statuses.Add(status);
            foreach (byte[] file in program.InEveryFormat())
            {
                AssertSolves(program, Read(file), status,
                    ((program.Maximizes ? -1 : 1) * (double?)cost) + (double)program.Constant);
            }
        }

        Assert.Equal(["infeasible", "optimal", "unbounded"], statuses.Order());
    }

    [Fact]
    public void AnyOtherProgramIsRefusedOrRight()
    {
        int solved = 0, refused = 0;
        for (int seed = 0; seed < 240; seed++)
        {
            var program = RandomProgram(new SeededRandom(seed));
            try
            {
                var problem = Read(program.InEveryFormat().ElementAt(seed % 3));
                double?[] values = [.. Candidates(program).Select(program.ValueAt)];
                double? best = program.Maximizes ? values.Max() : values.Min();
                AssertSolves(program, problem, best is null ? "infeasible" : "optimal", best);
                solved++;
            }
            catch (InputException fault)
            {
                Assert.Matches("no network: the constraint '[rA][0-9]|must be whole", fault.Message);
                refused++;
            }
        }

        Assert.True(solved > 30 && refused > 30, $"{solved} were solved and {refused} refused");
    }

    [Theory]
    [InlineData(NetworkFormat.Lp)]
    [InlineData(NetworkFormat.Mps)]
    public void ANetworkThatIsWrittenAsAModelKeepsItsOptimum(NetworkFormat format)
    {
        foreach (var (features, seed) in StatedProblem.Combinations.SelectMany(kind =>
            Enumerable.Range(0, 16).Select(seed => (kind, seed))))
        {
            var stated = new StatedProblem((100 * (int)features) + seed, features);
            using var file = new MemoryStream();
            void Write() => ProblemWriter.Write(stated.ToProblem(costPlaces: 1, amountPlaces: 2), format, file);
            if (stated.Balance == Balance.MaxFlow || features.HasFlag(Features.CheapestMaxFlow))
            {
                Assert.Contains(
                    "has one objective", Assert.Throws<InputException>(Write).Message, StringComparison.Ordinal);
                continue;
            }

            Write();
            var problem = Read(file.ToArray());
            var answer = problem.Solve(new SolveOptions(), TestContext.Current.CancellationToken);
            var (status, objective) = stated.SolveByHand();
            Assert.Equal(status, Vocabulary.StatusOf(answer));
            Assert.Equal(
                objective is { } value ? new ExactNumber(value, stated.Terminals is null ? 3 : 2) : (ExactNumber?)null,
                problem.Objective(Vocabulary.ObjectiveOf(answer)));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ADamagedFileGivesAnAnswerOrAClearError(int kind)
    {
        var random = new SeededRandom(kind);
        var program = RandomNetwork(new SeededRandom(3), isStar: false).Program;
        var parts = program.ToSheet().Parts();
        byte[] whole =
            Encoding.UTF8.GetBytes(kind == 0 ? program.ToLp() : kind == 1 ? program.ToMps() : parts[kind - 2].Text);
        int answered = 0, refused = 0;
        for (int round = 0; round < 120; round++)
        {
            byte[] mutant = Mutants.Mutate(whole, random);
            if (kind > 1)
            {
                mutant = Documents.Zip(
                    parts.Select((part, at) => at == kind - 2 ? (part.Path, Encoding.UTF8.GetString(mutant)) : part));
            }

            try
            {
                var problem = Read(mutant);
                var answer = problem.Solve(new SolveOptions(), TestContext.Current.CancellationToken);
                Assert.True(problem.Check(answer).IsAccepted);
                if (problem.Model is { FillWorkbook: { } fill } model && answer is FeasibleFlow flow)
                    fill(Stream.Null, model.ValuesOf(flow.Flows, problem.Notation));
                answered++;
            }
            catch (InputException fault)
            {
                Assert.StartsWith("f: ", fault.Message, StringComparison.Ordinal);
                Assert.DoesNotContain(fault.Message, letter => char.IsControl(letter) && letter != '\n');
                refused++;
            }
        }

        Assert.True(answered > 0 && refused > 0, $"{answered} were answered and {refused} refused");
    }

    private static Problem Read(byte[] file) => ProblemReader.Read(new InputFile(new MemoryStream(file), "f"));

    private static void AssertSolves(LinearProgram program, Problem problem, string status, double? objective)
    {
        var answer = problem.Solve(new SolveOptions(), TestContext.Current.CancellationToken);
        Assert.True(status == Vocabulary.StatusOf(answer), $"{answer} is not {status}:\n{program.ToLp()}");
        Assert.StartsWith(status, problem.Model!.Explain(problem, answer), StringComparison.OrdinalIgnoreCase);
        if (answer is not OptimalFlow best)
            return;
        double[] point = [.. problem.Model.ValuesOf(best.Flows, problem.Notation).Select(value => value.ToDouble())];
        Assert.Equal(objective!.Value, problem.Objective(best.Cost)!.Value.ToDouble(), tolerance: 1e-7);
        Assert.Equal(objective.Value, program.ValueAt(point) ?? double.NaN, tolerance: 1e-7);
    }

    /// <summary>
    /// A circulation with a spanning tree. The other arcs are the variables, and each arc of the tree is a row, as the
    /// sum of those that it carries back. With a star, the rows are the balances of nodes.
    /// </summary>
    private static (LinearProgram Program, FlowNetwork Network) RandomNetwork(SeededRandom random, bool isStar)
    {
        int nodes = random.Between(3, 11), arcs = random.Between(3, 16);
        var program = new LinearProgram
        {
            Maximizes = random.Below(2) == 0,
            Constant = random.Between(-20, 20) / 4m,
            IsInteger = random.Below(4) == 0,
        };
        var network = new FlowNetwork();
        network.AddEmptyNodes(nodes);
        int[] parents = [.. Enumerable.Range(0, nodes).Select(node => isStar || node == 0 ? 0 : random.Below(node))];
        bool IsBelow(int node, int top) => node == top || (node > 0 && IsBelow(parents[node], top));
        (decimal?, decimal?) AddArc(int tail, int head, int cost, int near, decimal scale, bool mayBeFree)
        {
            int kind = random.Below(mayBeFree ? 12 : 11);
            long? lower = kind is 10 or 11 ? null : near - (kind < 3 ? 0 : random.Below(4));
            long? upper = kind is 8 or 9 or 11 ? null : near + (kind < 3 ? 0 : random.Below(6));
            if (lower is { } least)
                network.AddArc(tail, head, cost, upper ?? FlowNetwork.Unlimited, least);
            else
                network.AddArc(head, tail, -cost, lower: -upper ?? 0);
            if (lower is null && upper is null)
                network.AddArc(tail, head, cost);
            return scale > 0 ? (lower * scale, upper * scale) : (upper * scale, lower * scale);
        }

        List<(int Tail, int Head, int Flow, decimal Scale)> columns = [];
        for (int arc = 0; arc < arcs; arc++)
        {
            int tail = random.Below(nodes), head = random.Below(nodes), cost = random.Between(-3, 9),
                flow = random.Below(4);
            decimal scale = program.IsInteger || random.Below(3) > 0
                ? 1
                : ((decimal[])[-1, 2, 0.5m, -4])[random.Below(4)];
            var (lower, upper) = AddArc(tail, head, cost, flow, 1 / scale, mayBeFree: true);
            columns.Add((tail, head, flow, scale));
            program.Columns.Add(((program.Maximizes ? -cost : cost) * scale, lower, upper));
        }

        foreach (int node in random.Permutation(nodes).Where(node => node > 0))
        {
            decimal scale = Scales[random.Below(Scales.Length)];
            int[] signs =
                [.. columns.Select(arc => (IsBelow(arc.Tail, node) ? 1 : 0) - (IsBelow(arc.Head, node) ? 1 : 0))];
            int flow = columns.Zip(signs, (arc, sign) => sign * arc.Flow).Sum() + (random.Below(12) == 0 ? 9 : 0);
            var (lower, upper) = AddArc(parents[node], node, cost: 0, flow, scale, mayBeFree: false);
            program.Rows.Add(([.. columns.Zip(signs, (arc, sign) => sign * arc.Scale * scale)], lower, upper));
        }

        return (program, network);
    }

    private static LinearProgram RandomProgram(SeededRandom random)
    {
        var program = new LinearProgram { Maximizes = random.Below(2) == 0, IsInteger = random.Below(3) == 0 };
        for (int column = 0; column < 3; column++)
            program.Columns.Add((random.Between(-5, 5), random.Between(-4, 1) / 2m, random.Between(0, 8) / 2m));
        for (int rows = random.Between(1, 5); rows > 0; rows--)
        {
            decimal[] factors =
                [.. Enumerable.Range(0, 3).Select(_ => ((decimal[])[0, 0, 1, 1, 1, -1, -1, 3])[random.Below(8)])];
            decimal side = random.Between(-2, 8) / 2m;
            int kind = random.Below(5);
            program.Rows.Add((factors, kind < 2 ? null : kind == 2 ? side : -side, kind <= 2 ? side : null));
        }

        return program;
    }

    /// <summary>Every whole point in the box, or else every point at which three limits meet.</summary>
    private static IEnumerable<double[]> Candidates(LinearProgram program)
    {
        var whole = Enumerable.Range(-2, 7);
        if (program.IsInteger)
            return from x in whole from y in whole from z in whole select (double[])[x, y, z];

        var limits = program.Rows.Concat(program.Columns.Select((column, at) =>
            ((decimal[])[at == 0 ? 1 : 0, at == 1 ? 1 : 0, at == 2 ? 1 : 0], column.Lower, column.Upper)));
        double[][] planes = [.. from limit in limits
                                from side in (decimal?[])[limit.Item2, limit.Item3]
                                where side is not null
                                select limit.Item1.Append(side.Value).Select(number => (double)number).ToArray()];
        static double Determinant(double[] a, double[] b, double[] c, int i, int j, int k) =>
            (a[i] * ((b[j] * c[k]) - (b[k] * c[j]))) - (a[j] * ((b[i] * c[k]) - (b[k] * c[i])))
                + (a[k] * ((b[i] * c[j]) - (b[j] * c[i])));
        return from first in planes.Index()
               from second in planes.Index().Skip(first.Index + 1)
               from c in planes.Skip(second.Index + 1)
               let a = first.Item
               let b = second.Item
               let volume = Determinant(a, b, c, 0, 1, 2)
               where volume != 0
               select (double[])
               [
                   Determinant(a, b, c, 3, 1, 2) / volume, Determinant(a, b, c, 0, 3, 2) / volume,
                   Determinant(a, b, c, 0, 1, 3) / volume,
               ];
    }
}
