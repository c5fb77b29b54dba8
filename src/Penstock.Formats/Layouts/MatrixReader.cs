using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using Penstock.Model;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Builds a problem from a matrix: transportation if it has amounts, max flow if there are terminals, and otherwise an
/// assignment that matches the smaller side in full. Each cell that is not empty or infinite is an arc. The
/// arcs are listed only where the cells alone cannot state them.
/// </summary>
internal sealed class MatrixReader
{
    private readonly Tableau matrix;
    private readonly Reading reading;
    private readonly Grid grid;
    private readonly NetworkBuilder builder;
    private readonly TableNumbers numbers;
    private readonly MatrixNodes nodes;
    private readonly MatrixAmounts amounts;
    private readonly int mostArcs;
    private readonly int firstArc;

    // A matrix may say inf millions of times.
    private (string? Text, CellType Type) lastNoArc;

    public MatrixReader(Tableau matrix, NetworkBuilder builder, Reading reading)
    {
        this.matrix = matrix;
        this.reading = reading;
        grid = matrix.Cells;
        long cells = (long)matrix.Rows.Count * matrix.Columns.Count;
        long filledCells = Math.Min(cells, grid.CellCount);
        int nodeCount = matrix.Rows.Count + matrix.Columns.Count;
        if (SizeLimits.Fault(nodeCount, filledCells, SizeLimits.AvailableMemory) is { } fault)
            throw new InputException($"{grid.Name}: {fault}");

        mostArcs = (int)filledCells;
        this.builder = builder;
        firstArc = builder.Network.ArcCount;
        numbers = builder.Enrol(new TableNumbers(grid, grid.Describe, reading) { IsOneColumn = true });
        nodes = new MatrixNodes(matrix, builder, reading);
        amounts = new MatrixAmounts(matrix, nodes, builder, reading);
    }

    private bool IsAssignment => !amounts.AreGiven && !reading.HasTerminals && !reading.HasStages;

    private bool ListsArcs =>
        reading.HasTerminals || reading.HasStages || (reading.Options.Capacity is not null && !IsAssignment);

    private long Capacity => IsAssignment ? 1 : FlowNetwork.Unlimited;

    public Problem Read(IReadOnlyList<NodeTable> nodeTables)
    {
        amounts.Read(nodeTables);
        ClearForbidden();

        // The diagonal is read first, since the costs may then leave the grid.
        bool hasZeroDiagonal = matrix.Diagonal.All(cell => grid.Roughly(cell.Row, cell.Column) == 0);
        var plainCosts = new PlainCosts(matrix, builder, numbers, reading, IsNoArc);
        if (ListsArcs || !plainCosts.TryAppend(CellArcs(), mostArcs))
            AddOneByOne();
        builder.FinishNumbers();
        reading.Recognised.Insert(0, Describe());
        WarnOfOtherReadings(hasZeroDiagonal);

        var balance = Balance.Exact;
        if (IsAssignment)
        {
            Array.ForEach(nodes.OfRows, node => builder.Amounts.Add(node, ColumnRole.Supply, 1));
            Array.ForEach(nodes.OfColumns, node => builder.Amounts.Add(node, ColumnRole.Demand, 1));
            if (matrix.Rows.Count != matrix.Columns.Count)
                balance = matrix.Rows.Count > matrix.Columns.Count ? Balance.Surplus : Balance.Shortage;
        }

        var problem = builder.Finish(Terminals.Find(reading, builder.Find, builder.Names), balance);
        plainCosts.Rounded?.NoteRounding(problem.Scaled);
        return problem with
        {
            RoundedCosts = plainCosts.Rounded,
            IsAssignment = IsAssignment,
            Matrix = nodes.Shape(amounts.IsTransposed),
        };
    }

    /// <summary>Adds its arcs to those of other stages, and returns what was recognised.</summary>
    public string AddAsStage()
    {
        amounts.ReadAsStage();
        ClearForbidden();
        AddOneByOne();
        return Describe();
    }

    private void ClearForbidden()
    {
        if (reading.Options.Forbidden is not { } forbidden)
            return;
        double roughly = forbidden.ToDouble();
        char mark = reading.Options.DecimalMark ?? (grid.Separator == ';' ? ',' : '.');
        foreach (var (row, costRow) in matrix.Rows.Zip((matrix.Costs ?? matrix).Rows))
        {
            foreach (int column in matrix.Columns)
            {
                var cost = grid[costRow, column];
                bool mayBe = cost.IsWhole ? cost.Digits == roughly : !cost.IsEmpty;
                if (mayBe && !grid[row, column].IsEmpty && !IsNoArc(costRow, column, remarks: false)
                    && numbers.ValueOf(NumberCell.At(grid, costRow, column), mark).Number == forbidden)
                {
                    grid.Clear(row, column);
                }
            }
        }
    }

    private ArcMatrix CellArcs() => new(matrix.Rows.Count, matrix.Columns.Count, Capacity, amounts.IsTransposed);

    private void AddOneByOne()
    {
        if (ListsArcs)
            builder.Network.ReserveArcs(firstArc + mostArcs);
        foreach (var (rowIndex, row) in matrix.Rows.Index())
        {
            foreach (var (columnIndex, column) in matrix.Columns.Index())
            {
                var cell = grid[row, column];
                bool isNoCapacity = reading.HasTerminals && cell is { IsPlainNumber: true, Digits: 0 };
                if (cell.IsEmpty || isNoCapacity || IsNoArc(row, column, remarks: true))
                    continue;
                int arc = AddArc(rowIndex, columnIndex);
                if (matrix.Costs is { } costs)
                    ReadCapacityAndCost(arc, row, costs.Rows[matrix.Rows.BinarySearch(row)], column);
                else if (cell is { IsWhole: true, Digits: >= 0 })
                    SetArc(arc, cell.Digits);
                else
                    ReadOddCell(arc, NumberCell.At(grid, row, column));
            }
        }
    }

    private int AddArc(int rowIndex, int columnIndex)
    {
        var network = builder.Network;
        if (!ListsArcs)
        {
            network.AppendCells(rowIndex, columnIndex, count: 1);
            return network.ArcCount - 1;
        }

        int node = nodes.OfRows[rowIndex], other = nodes.OfColumns[columnIndex];
        var (from, to) = amounts.IsTransposed ? (other, node) : (node, other);
        return network.Append(from, to, 0, Capacity, 0);
    }

    private void ReadOddCell(int arc, NumberCell cell) =>
        numbers.Read([cell], values => SetArc(arc, reading.HasTerminals ? CapacityOf(values[0]) : values[0].Number));

    private void ReadCapacityAndCost(int arc, int row, int costRow, int column) =>
        numbers.Read([NumberCell.At(grid, row, column), NumberCell.At(grid, costRow, column)], values =>
            builder.Scaling.SetArc(arc, numbers.Finite(values[1], "cost"), CapacityOf(values[0]), 0));

    private ExactNumber CapacityOf(CellValue value) => value.Number < 0
        ? throw numbers.Error(value.Cell, "a capacity cannot be negative; where there is no arc, write 0")
        : value.Number;

    private void SetArc(int arc, ExactNumber value)
    {
        if (reading.HasTerminals)
            builder.Scaling.SetArc(arc, 0, value, 0);
        else
            builder.Scaling.SetArc(arc, value, IsAssignment ? 1 : reading.Options.Capacity, 0);
    }

    private bool IsNoArc(int row, int column, bool remarks)
    {
        bool isMinusOneCapacity = reading.HasTerminals && grid[row, column] is { IsWhole: true, Digits: -1 };
        if (!grid[row, column].IsWords && !isMinusOneCapacity)
            return false;
        var cell = NumberCell.At(grid, row, column);
        var kind = (cell.Text, cell.Type) == lastNoArc || cell.Text is "M" or "X" or "x" or "×" or "-1"
            ? CellKind.Infinite
            : numbers.ValueOf(cell, '.').Kind;
        if (kind == CellKind.MinusInfinite && !reading.Maximizes)
            throw numbers.Error(cell, "a cost cannot be minus infinity; for profits, pass --maximize");
        if (kind != CellKind.Number && remarks)
            numbers.Remark(cell, "is read as no arc");
        if (kind != CellKind.Number)
            lastNoArc = (cell.Text, cell.Type);
        return kind != CellKind.Number;
    }

    private string Describe()
    {
        string size = $"{matrix.Rows.Count:N0} by {matrix.Columns.Count:N0}";
        string contents = reading.HasTerminals ? "capacities" : reading.Maximizes ? "profits" : "costs";
        string place = matrix.Origin ?? $"in {matrix.Body}";
        List<string> facts = [$"a {size} matrix of {contents} {place}, {Meaning()}", .. amounts.Places];
        if (matrix.Costs is { } costs)
            facts.Add($"their costs in {costs.Body}");
        if (matrix.LabelRow is { } row)
            facts.Add($"labels in {grid.PlaceOf(grid.NumberOf(row), -1)}");
        if (matrix.LabelColumn is { } column)
            facts.Add($"labels in column {CellText.Letters(column)}");
        long missing = ((long)matrix.Rows.Count * matrix.Columns.Count) - (builder.Network.ArcCount - firstArc);
        if (missing > 0 && !reading.HasTerminals)
            facts.Add($"{CellText.Count(missing, "cell")} with no arc");
        return $"{grid.Name}: {string.Join("; ", facts)}";
    }

    private string Meaning()
    {
        if (reading.HasTerminals)
            return "between nodes, from row to column";
        if (!IsAssignment)
            return amounts.IsTransposed ? "from columns to rows" : "from rows to columns";
        string smallerSide = matrix.Rows.Count > matrix.Columns.Count ? "column" : "row";
        string rule = reading.Options.UnmatchedCost is null ? $" in which each {smallerSide} is matched" : "";
        return $"with no amounts, so an assignment{rule}";
    }

    private void WarnOfOtherReadings(bool hasZeroDiagonal)
    {
        bool isSquare = matrix.IsSquare && matrix.Rows.Count > 2;
        if (IsAssignment && isSquare && hasZeroDiagonal)
        {
            reading.Warn($"{grid.Name}: the diagonal is all 0, so each row may take its own column for nothing; if "
                + "these are capacities between nodes, pass --source and --sink");
        }

        bool isBare = matrix is { LabelRow: null, LabelColumn: null, Origin: null };
        if (IsAssignment && isBare && matrix.Rows.Count == matrix.Columns.Count + 2)
        {
            reading.Warn($"{grid.Name}: all {matrix.Rows.Count} rows are read as costs; if two of them are supplies "
                + "and demands, name the ranges with --sheet, --supply and --demand");
        }

        string[] labels = IsAssignment ? [.. nodes.RowLabels, .. nodes.ColumnLabels] : [];
        if (Array.Find(labels, label => label.ToLowerInvariant() is "supply" or "demand") is { } caption)
            reading.Suspect($"{grid.Name}: the line {CellText.Quote(caption)} is read as costs");
        if (reading.Options.Capacity is not null && (IsAssignment || reading.HasTerminals))
            reading.Warn($"{grid.Name}: --capacity is not used, since each arc of this matrix has its own");
        if (reading.HasTerminals && reading.IsUndirected)
            reading.Warn($"{grid.Name}: each cell is an edge of its own, so a symmetric matrix has every edge twice");
    }
}
