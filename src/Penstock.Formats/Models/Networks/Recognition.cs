using Penstock.Formats.Cells;
using Penstock.Formats.Models.Linear;
using Penstock.Model;

namespace Penstock.Formats.Models.Networks;

/// <summary>Finds the network in a linear model, or else a constraint that is in the way.</summary>
internal static class Recognition
{
    private const string WayOn =
        "Penstock solves only networks, so this needs a solver for linear programs, such as HiGHS";

    /// <param name="model">The model.</param>
    /// <param name="name">Where it is, as a message starts.</param>
    /// <param name="tolerance">The share of their total by which supplies may miss balance.</param>
    /// <exception cref="InputException">It is no network, or its numbers are out of range.</exception>
    public static ModelNetwork Of(LinearModel model, string name, ExactNumber tolerance)
    {
        try
        {
            var (presolve, trees) = (new Presolve(model), new RowTree());
            NetworkShape? ShapeOf(SparseMatrix matrix) =>
                NetworkShape.Of(matrix, presolve.Rows, column => presolve.Variables[column].IsInteger, trees);
            var shape = ShapeOf(presolve.Matrix);
            if (shape is null)
            {
                presolve.DropRedundant();
                shape = ShapeOf(presolve.Matrix);
            }

            if (shape is not null)
                return new ModelNetwork(model, presolve, shape, name, tolerance);

            if (trees.HasGivenUp)
                throw new InputException($"{name}: no network was found in it within the limit of work. {WayOn}");
            int row = RowInTheWay(presolve.Matrix, matrix => ShapeOf(matrix) is not null);
            string inTheWay = CellText.Quote(model.RowNames[row]);
            throw new InputException($"{name}: this is no network: the constraint {inTheWay} is in the way, since "
                + $"it is neither the balance of a node nor a limit on one flow. {WayOn}");
        }
        catch (OverflowException)
        {
            throw new InputException($"{name}: a number is too large: costs and amounts must be below 2^63 in size");
        }
    }

    /// <summary>
    /// The first row that makes no network with those before it, when the rows that look most like nodes come first.
    /// Dropping rows from a network leaves one, so halving finds it.
    /// </summary>
    private static int RowInTheWay(SparseMatrix matrix, Func<SparseMatrix, bool> isNetwork)
    {
        var byRows = matrix.ByRows();
        (bool IsWeighted, double Crowding) Oddness(int row)
        {
            var entries = byRows[row].ToArray();
            decimal SizeOf(int at) => Math.Abs(matrix.Values[entries[at].Entry]);
            return (
                Enumerable.Range(0, entries.Length).Any(at => SizeOf(at) != SizeOf(0)),
                entries.Count(entry => matrix.RowsOf(entry.Column).Length > 2) / (entries.Length + 1.0));
        }

        int[] order = [.. Enumerable.Range(0, matrix.RowCount).OrderBy(Oddness)], ranks = new int[order.Length];
        foreach (var (rank, row) in order.Index())
            ranks[row] = rank;

        // One side constraint is the usual case, and sorts last.
        int fits = 0, fails = order.Length;
        for (int tried = fails - 1; fails - fits > 1; tried = (fits + fails) / 2)
            (isNetwork(matrix.Where((row, _) => ranks[row] < tried)) ? ref fits : ref fails) = tried;
        return order[fails - 1];
    }
}
