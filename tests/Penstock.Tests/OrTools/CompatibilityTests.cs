using Penstock.Collections;
using Ours = Penstock.OrTools;
using Theirs = Google.OrTools.Graph;

namespace Penstock.Tests.OrTools;

/// <summary>
/// The same calls go to both packages, bound by name at run time, as a program's would after its using line changed.
/// </summary>
public sealed class CompatibilityTests
{
    [Theory]
    [InlineData(typeof(Theirs.MinCostFlow), typeof(Ours.MinCostFlow))]
    [InlineData(typeof(Theirs.MaxFlow), typeof(Ours.MaxFlow))]
    [InlineData(typeof(Theirs.LinearSumAssignment), typeof(Ours.LinearSumAssignment))]
    public void EveryMethodParameterAndStatusHasItsTwin(Type theirs, Type ours)
    {
        static HashSet<string> Surface(Type type) =>
        [
            .. type.GetMethods().Select(method =>
                $"{method.ReturnType.Name} "
                + $"{method.Name}({string.Join(", ", method.GetParameters().Select(given => $"{given.ParameterType.Name} {given.Name}"))})"),
            .. type.GetMethod("Solve")!.ReturnType.GetEnumValues()
            .Cast<object>()
            .Select(status => $"{status} = {(int)status}"),
        ];
        Assert.Superset(Surface(theirs), Surface(ours));
    }

    [Fact]
    public void MinCostFlowAgrees() => Compare(() =>
        new Theirs.MinCostFlow(), () => new Ours.MinCostFlow(), (solver, random) =>
    {
        for (int arcs = random.Between(1, 25); arcs > 0; arcs--)
        {
            solver.AddArcWithCapacityAndUnitCost(
                random.Below(6), random.Below(6), random.Below(9), random.Between(-4, 12));
        }

        int amount = random.Below(8);
        solver.SetNodeSupply(0, amount + (random.Below(5) == 0 ? 1 : 0));
        solver.SetNodeSupply(random.Between(1, 6), -amount);
        solver.SetArcCapacity(0, random.Below(5));
        string status = $"{(random.Below(2) == 0 ? solver.Solve() : solver.SolveMaxFlowWithMinCost())}";
        return (
            status,
            status == "OPTIMAL"
                ? $"{solver.OptimalCost()} {solver.MaximumFlow()} {solver.NumNodes()} {solver.Capacity(0)}"
                : "");
    }, "INFEASIBLE", "OPTIMAL", "UNBALANCED");

    [Fact]
    public void MaxFlowAgrees() => Compare(() => new Theirs.MaxFlow(), () => new Ours.MaxFlow(), (solver, random) =>
    {
        for (int arcs = random.Below(25); arcs > 0; arcs--)
            solver.AddArcWithCapacity(random.Below(7), random.Below(7), random.Below(20));
        return (
            $"{solver.Solve(random.Between(-1, 7), random.Below(8))}",
            $"{solver.OptimalFlow()} {solver.NumNodes()} {solver.NumArcs()}");
    }, "BAD_INPUT", "OPTIMAL");

    [Fact]
    public void LinearSumAssignmentAgrees() => Compare(() =>
        new Theirs.LinearSumAssignment(), () => new Ours.LinearSumAssignment(), (solver, random) =>
    {
        for (int arcs = random.Below(25); arcs > 0; arcs--)
            solver.AddArcWithCost(random.Below(4), random.Below(4), random.Between(-20, 20));
        string status = $"{solver.Solve()}";
        long total = 0;
        for (int left = 0; status == "OPTIMAL" && left < solver.NumNodes(); left++)
            total += solver.AssignmentCost(left) + (1000 * solver.RightMate(left));
        return (status, $"{solver.OptimalCost()} {total} {solver.NumNodes()}");
    }, "INFEASIBLE", "OPTIMAL");

    private static void Compare(
        Func<IDisposable> theirs, Func<IDisposable> ours,
        Func<dynamic, SeededRandom, (string Status, string Result)> program, params string[] statuses)
    {
        HashSet<string> seen = [];
        for (int seed = 0; seed < 1000; seed++)
        {
            using IDisposable reference = theirs(), twin = ours();
            var expected = program(reference, new SeededRandom(seed));
            Assert.Equal((seed, expected), (seed, program(twin, new SeededRandom(seed))));
            seen.Add(expected.Status);
        }

        Assert.Equal(statuses, seen.Order());
    }
}
