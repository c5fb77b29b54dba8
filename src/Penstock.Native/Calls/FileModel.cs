using System.Text;
using Penstock.Formats;
using Penstock.Formats.Problems;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>A network that was read from files. Nothing changes it.</summary>
internal sealed class FileModel : Stateful
{
    private readonly NetworkFile file;

    public FileModel(Arguments arguments)
    {
        InputFile[] inputs = [Input(arguments.Required("file")), .. arguments.Repeated("file").Select(Input)];
        string[] Texts(string name) => [.. arguments.Repeated(name).Select(column => column.Text!)];
        var options = new ReadOptions
        {
            Nodes = [.. arguments.Repeated("nodes").Select(Input)],
            Supply = arguments["supply"] is { IsGiven: true } supply ? Input(supply) : null,
            Demand = arguments["demand"] is { IsGiven: true } demand ? Input(demand) : null,
            Columns = arguments.Repeated("column").Select(RoleAndHeading).ToDictionary(),
            Sheets = Texts("sheet"),
            Layout = arguments.Choice<TableLayout>("layout"),
            Sources = Texts("source"),
            Sinks = Texts("sink"),
            Capacity = arguments.Number("capacity"),
            Forbidden = arguments.Number("forbidden"),
            UnmatchedCost = arguments.Number("unmatched_cost"),
            Undirected = arguments.Flag("undirected"),
            Maximize = arguments.Flag("maximize"),
            Tolerance = arguments.Number("tolerance") ?? 0,
            Balance = arguments.Balance(),
            DecimalMark = arguments["decimal_mark"].Text switch
            {
                null => null,
                "." => '.',
                "," => ',',
                _ => throw new ArgumentException("decimal_mark must be a point or a comma."),
            },
        };
        arguments.RefuseTheRest();
        file = NetworkFile.ReadAll(inputs, options);
    }

    private Reals Reals => new(file.CostPlaces > 0, file.AmountPlaces > 0);

    protected override Result? Run(string operation, Arguments arguments)
    {
        switch (operation)
        {
            case "solve":
                return FlowCalls.ResultOf(FlowCalls.Answer(file.Current, arguments), Reals);
            case "describe":
                arguments.RefuseTheRest();
                return new Result(Describe);
            case "save":
                string path = arguments.Required("file").Text!;
                arguments.RefuseTheRest();
                file.Save(path);
                return new Result(_ => null);
            default:
                return null;
        }
    }

    private static InputFile Input(Column given) => given.Type == DataType.Bytes
        ? new InputFile(new MemoryStream(given.Bytes.ToArray(), writable: false), given.Name)
        : new InputFile(given.Text!);

    private static (ColumnRole, string) RoleAndHeading(Column given) =>
        given.Text!.Split('=', 2) is [var role, var heading]
            ? (Arguments.Choose<ColumnRole>("A column's role", role, Reading.NameOf), heading)
            : throw new ArgumentException($"column must be ROLE=HEADING, not '{given.Text}'.");

    private Field? Describe(string name)
    {
        var question = file.Current;
        var (network, notation) = (question.Network, question.Notation);
        var (nodes, arcs) = (network.NodeCount, network.ArcCount);
        var names = Enumerable.Range(0, nodes).Select(notation.Name).Select(Encoding.UTF8.GetBytes);
        return (name, question.Terminals) switch
        {
            ("description", _) => file.Description,
            ("warnings", _) => string.Join('\n', file.Warnings),
            ("node_count", _) => nodes,
            ("arc_count", _) => arcs,
            ("source", var (source, _)) => source,
            ("sink", var (_, sink)) => sink,
            ("names", _) => names.SelectMany(bytes => bytes).ToArray(),
            ("name_lengths", _) => names.Select(bytes => bytes.Length).ToArray(),
            ("tails", _) => Enumerable.Range(0, arcs).Select(network.Tail).ToArray(),
            ("heads", _) => Enumerable.Range(0, arcs).Select(network.Head).ToArray(),
            ("costs", _) => Field.Of(arcs, arc => notation.Cost(network.ExactCost(arc)), Reals.Costs),
            ("capacities", _) => Field.Of(
                arcs, arc => network.ExactCapacity(arc) is { } most ? notation.Amount(most) : null, Reals.Amounts),
            ("lowers", _) => Field.Of(arcs, arc => notation.Amount(network.ExactLower(arc)), Reals.Amounts),
            ("supplies", _) => Field.Of(nodes, node => notation.Amount(network.ExactSupply(node)), Reals.Amounts),
            _ => CurveArguments.Describe(network, name),
        };
    }
}
