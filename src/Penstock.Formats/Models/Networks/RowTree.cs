using Penstock.Collections;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Networks;

/// <summary>
/// Finds a tree whose edges are a matrix's rows, and in which each column's rows form a path. That is what makes a
/// network matrix: a column is an arc between the ends of its path, and a row's sum is the flow along its edge.
/// </summary>
/// <remarks>
/// Rows that each balance a node give a star. A limit on a depot's inflow is one more edge, beyond the depot's own.
/// Vertex 0 is the root, and vertex row + 1 is the lower end of that row's edge. Trees of nested rows are found in
/// linear time. Any other is found by Tutte's splitting, as in Schrijver's Theory of Linear and Integer Programming,
/// section 20.1. That may take quadratic time, so all searches of one model share a limit.
/// </remarks>
internal sealed class RowTree
{
    private const long MostSteps = 20_000_000;
    private const int MostDepth = 1000;

    private long stepsLeft = MostSteps;

    /// <summary>Whether a search was cut short, so that a tree may have been missed.</summary>
    public bool HasGivenUp => stepsLeft < 0;

    /// <summary>The vertex above each row's edge. Null if no tree was found.</summary>
    public int[]? Find(Pattern matrix) =>
        Nest(matrix) ?? (Split(matrix, depth: 0) is { } edges ? Rooted(edges) : null);

    /// <summary>
    /// Takes the rows from the largest down, and hangs each from a vertex at which all its columns' paths end so far.
    /// </summary>
    private static int[]? Nest(Pattern matrix)
    {
        var above = new int[matrix.RowCount];
        if (matrix.FirstLongColumn() < 0)
            return above;

        var (byRows, sizes) = (matrix.ByRows(), matrix.RowSizes());
        var ends = new (int First, int Second)[matrix.ColumnCount];
        bool AllEndAt(int row, int vertex)
        {
            foreach (var (column, _) in byRows[row])
            {
                if (ends[column].First != vertex && ends[column].Second != vertex)
                    return false;
            }

            return true;
        }

        int[] rowsLeft = [.. Enumerable.Range(0, matrix.ColumnCount).Select(column => matrix.RowsOf(column).Length)];
        foreach (int row in Enumerable.Range(0, sizes.Length).Where(row => sizes[row] > 0).OrderBy(row => -sizes[row]))
        {
            // A row at the root reads as a node of its own, but an end there is worth keeping for any row to come.
            bool isLast = true;
            foreach (var (column, _) in byRows[row])
                isLast &= --rowsLeft[column] == 0;
            var (first, second) = ends[byRows[row][0].Column];
            (first, second) = first < second == isLast ? (first, second) : (second, first);
            int vertex = above[row] = AllEndAt(row, first) ? first : AllEndAt(row, second) ? second : -1;
            if (vertex < 0)
                return null;
            foreach (var (column, _) in byRows[row])
                (ends[column].First == vertex ? ref ends[column].First : ref ends[column].Second) = row + 1;
        }

        return above;
    }

    /// <summary>Hangs a tree from its busiest vertex, by taking off leaves.</summary>
    private static int[] Rooted((int A, int B)[] edges)
    {
        int count = edges.Max(edge => Math.Max(edge.A, edge.B)) + 1;
        int[] degrees = new int[count], onlyRow = new int[count], renamed = new int[count];
        foreach (var (row, (a, b)) in edges.Index())
        {
            (degrees[a], degrees[b]) = (degrees[a] + 1, degrees[b] + 1);
            (onlyRow[a], onlyRow[b]) = (onlyRow[a] ^ row, onlyRow[b] ^ row);
        }

        int root = Array.IndexOf(degrees, degrees.Max());
        var above = new int[edges.Length];
        for (int start = 0; start < count; start++)
        {
            for (int leaf = start; leaf != root && degrees[leaf] == 1;)
            {
                int row = onlyRow[leaf];
                (renamed[leaf], degrees[leaf]) = (row + 1, 0);
                leaf = above[row] = edges[row].A ^ edges[row].B ^ leaf;
                (degrees[leaf], onlyRow[leaf]) = (degrees[leaf] - 1, onlyRow[leaf] ^ row);
            }
        }

        return Array.ConvertAll(above, vertex => renamed[vertex]);
    }

    /// <summary>The rows that stay joined by the columns that do not pass through one row.</summary>
    private static DisjointSets BranchesAt(Pattern matrix, int middle)
    {
        var branches = new DisjointSets(matrix.RowCount);
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            var rows = matrix.RowsOf(column);
            foreach (int row in rows.Contains(middle) ? [] : rows)
                branches.Join(row, rows[0]);
        }

        return branches;
    }

    private bool Spend(long steps) => (stepsLeft -= steps) >= 0;

    /// <summary>Of any three edges of a path, one lies between the other two and parts them.</summary>
    private (int A, int B)[]? Split(Pattern matrix, int depth)
    {
        if (!Spend(depth > MostDepth ? MostSteps : matrix.EntryCount + matrix.RowCount))
            return null;
        int[] three = matrix.RowsOf(matrix.FirstLongColumn())[..3].ToArray();
        for (int at = 0; at < 3; at++)
        {
            var sets = BranchesAt(matrix, three[at]);
            if (sets.LeaderOf(three[(at + 1) % 3]) == sets.LeaderOf(three[(at + 2) % 3]))
                continue;
            var branches = Branch.All(matrix, three[at], sets);
            foreach (var branch in branches)
            {
                var part = branch.ToPattern();
                var edges = Nest(part)?.Select((vertex, row) => (vertex, row + 1)).ToArray() ?? Split(part, depth + 1);
                if (edges is null)
                    return null;
                branch.Adopt(part, edges);
            }

            return TakeSides(branches) ? Join(matrix.RowCount, three[at], branches) : null;
        }

        return null;
    }

    /// <summary>
    /// Two branches that share paths can lie on one side of the middle edge only if one hangs from the other: if all
    /// its paths leave the other at one vertex. False if those that cannot do so fit no two sides.
    /// </summary>
    private bool TakeSides(List<Branch> branches)
    {
        var visits = branches.Index()
            .SelectMany(branch => branch.Item.Exits.Select(exit => (exit.Column, branch.Index, exit.Vertex)))
            .ToLookup(visit => visit.Column, visit => (Branch: visit.Index, visit.Vertex));
        if (!Spend(visits.Sum(path => 4L * path.Count() * path.Count())))
            return false;

        // For a pair of branches: how many paths of the first leave the second where the first of them does.
        Dictionary<(int Branch, int Other), (int Vertex, int Count)> shared = [];
        foreach (var (branch, other, vertex) in
            from path in visits from one in path from two in path select (one.Branch, two.Branch, two.Vertex))
        {
            var (first, count) = shared.GetValueOrDefault((branch, other), (vertex, 0));
            shared[(branch, other)] = (first, count + (vertex == first ? 1 : 0));
        }

        bool Hangs(int branch, int other) => shared[(branch, other)].Count == branches[branch].Exits.Count;
        var sides = new DisjointSets(2 * branches.Count);
        foreach (var (branch, other) in shared.Keys)
        {
            if (branch != other && !Hangs(branch, other) && !Hangs(other, branch))
                sides.Join(2 * branch, (2 * other) + 1);
        }

        foreach (var (index, branch) in branches.Index())
        {
            int here = sides.LeaderOf(2 * index), there = sides.LeaderOf((2 * index) + 1);
            if (here == there)
                return false;
            branch.Side = here < there ? 0 : 1;
        }

        return true;
    }

    /// <summary>Each branch is attached where its paths end so far, and so after all that it hangs from.</summary>
    private static (int A, int B)[] Join(int rowCount, int middle, List<Branch> branches)
    {
        var edges = new (int, int)[rowCount];
        edges[middle] = (0, 1);
        int vertexCount = 2;
        Dictionary<(int Side, int Column), int> reached = [];
        foreach (var branch in branches
            .OrderBy(branch => (-branch.Exits.Count, branch.Exits.DistinctBy(exit => exit.Vertex).Count())))
        {
            int side = branch.Side;
            Dictionary<int, int> renamed = new()
            {
                [branch.Entry] = branch.Exits is [var first, ..]
                    ? reached.GetValueOrDefault((side, first.Column), side)
                    : side,
            };
            int Renamed(int vertex) => renamed.TryGetValue(vertex, out int known)
                ? known
                : renamed[vertex] = vertexCount++;
            for (int row = 1; row < branch.Rows.Count; row++)
                edges[branch.Rows[row]] = (Renamed(branch.Edges[row].A), Renamed(branch.Edges[row].B));
            foreach (var (column, vertex) in branch.Exits)
                reached[(side, column)] = Renamed(vertex);
        }

        return edges;
    }

    /// <summary>
    /// Rows that form a subtree. Its own row 0 is the middle row, which is a leaf's edge beside them.
    /// </summary>
    private sealed class Branch(int middle)
    {
        private readonly List<int> columns = [], starts = [], entries = [];

        public List<int> Rows { get; } = [middle];

        public (int A, int B)[] Edges { get; private set; } = [];

        /// <summary>The vertex at which the middle edge meets it.</summary>
        public int Entry { get; private set; }

        /// <summary>The columns that come in from the middle edge, with the vertices at which they end.</summary>
        public List<(int Column, int Vertex)> Exits { get; } = [];

        public int Side { get; set; }

        public static List<Branch> All(Pattern matrix, int middle, DisjointSets sets)
        {
            var ofLeader = new Branch?[matrix.RowCount];
            var ownRow = new int[matrix.RowCount];
            foreach (int row in Enumerable.Range(0, matrix.RowCount).Where(row => row != middle))
            {
                var rows = (ofLeader[sets.LeaderOf(row)] ??= new Branch(middle)).Rows;
                ownRow[row] = rows.Count;
                rows.Add(row);
            }

            for (int column = 0; column < matrix.ColumnCount; column++)
            {
                bool crosses = matrix.RowsOf(column).Contains(middle);
                foreach (int row in matrix.RowsOf(column))
                    ofLeader[sets.LeaderOf(row)]?.Add(column, ownRow[row], crosses);
            }

            return [.. ofLeader.OfType<Branch>()];
        }

        public Pattern ToPattern() => new(Rows.Count, [.. starts, entries.Count], [.. entries]);

        public void Adopt(Pattern part, (int A, int B)[] edges)
        {
            var (a, b) = edges[0];
            (Edges, Entry) = (edges, edges.Skip(1).Any(edge => edge.A == a || edge.B == a) ? a : b);
            for (int column = 0; column < part.ColumnCount; column++)
            {
                if (part.RowsOf(column) is not [0, .. var rest])
                    continue;

                // Every inner vertex of a path is met twice, and cancels.
                int end = Entry;
                foreach (int row in rest)
                    end ^= edges[row].A ^ edges[row].B;
                Exits.Add((columns[column], end));
            }
        }

        private void Add(int column, int row, bool crosses)
        {
            if (columns.Count == 0 || columns[^1] != column)
            {
                columns.Add(column);
                starts.Add(entries.Count);
                if (crosses)
                    entries.Add(0);
            }

            entries.Add(row);
        }
    }
}
