namespace Penstock.Formats.Roles;

/// <summary>What people call a role, in every format.</summary>
/// <param name="Usual">Whole headings: its own name, and then the common ones.</param>
/// <param name="Rare">Whole headings that count only where no usual one is found.</param>
/// <param name="Words">Words that make a longer heading count as a rare one does.</param>
/// <param name="Spoilers">Words that show such a heading to be about something else.</param>
internal sealed record Synonyms(string[] Usual, string[] Rare, string[] Words, string[] Spoilers)
{
    private const string Reverse = "reverse rev reversed back backward return";
    private const string Results = "total used unused residual remaining reduced old utilization utilisation slack";
    private const string Charges = "fixed setup opening startup";
    private const string Starts = "from source origin start src tail orig origen origem init";
    private const string Ends = "to target dst dest destination head end sink destino term";
    private const string Measures =
        "time date day hour lat lon lng long latitude longitude x y cost price capacity supply demand type distance";

    private const string NotAmounts =
        $"{Results} cost price node nodes id name point points type center centre location time min minimum "
        + "met sent shipped received left unmet chain constraint constraints";

    private static readonly Dictionary<ColumnRole, Synonyms> ByRole = new()
    {
        [ColumnRole.From] = New(
            "from source src tail origin start fromnode sourcenode startnode u",
            "i node1 nodea nodei nodeu anode n1 v1 vertex1 von quelle desde origine fromid startid sourceid",
            Starts,
            $"{Ends} {Measures}"),
        [ColumnRole.To] = New(
            "to target dst dest destination head end sink tonode targetnode endnode v",
            "j node2 nodeb nodej nodev bnode n2 v2 vertex2 nach ziel hasta toid endid targetid",
            Ends,
            $"{Starts} {Measures}"),
        [ColumnRole.Cost] = New(
            "cost weight price unitcost costperunit costs unitprice rate",
            "cij w wt weights edgeweight costo coste custo kosten cout coût preis prix precio tariff fare freight",
            "cost costs price costo custo kosten",
            $"{Reverse} {Results} {Charges} quadratic node"),
        [ColumnRole.Capacity] = New(
            "capacity cap upper upperbound ub max maximum limit maxflow capacities",
            "uij maxqty maxquantity maxunits maxvolume maxamount maximumflow flowlimit flowmax bandwidth capa "
                + "capacidad capacidade kapazität kapazitaet capacité capacite",
            "capacity capacities cap upper ub",
            $"{Reverse} {Results} min minimum lower cost node vehicle truck extra spare new supply demand plant "
                + $"factory warehouse supplier {Starts} {Ends}"),
        [ColumnRole.Lower] = New(
            "lower lowerbound lb low min minimum minflow",
            "lij minqty minquantity minunits minvolume minamount minimumflow flowmin mincapacity mincap",
            "lower",
            $"{Reverse} cost price time"),
        [ColumnRole.ReverseCost] =
            New("reversecost", "revcost costreverse costrev backcost backwardcost returncost reverseweight"),
        [ColumnRole.ReverseCapacity] = New(
            "reversecapacity", "revcapacity revcap reversecap capacityreverse backcapacity backwardcapacity"),
        [ColumnRole.Quadratic] = New("quadratic quadraticcost", "quad quadcost costquad", "quadratic", Reverse),
        [ColumnRole.Coefficient] = New("coefficient", "coef coeff"),
        [ColumnRole.Power] = New("power", "exponent"),
        [ColumnRole.CostSteps] = New("coststeps", "pricesteps costtiers pricetiers"),
        [ColumnRole.Directed] = New("directed", "isdirected"),
        [ColumnRole.Undirected] = New("undirected", "bidirectional twoway bothways isbidirectional"),
        [ColumnRole.Node] = New(
            "node name id nodeid nodename vertex location site city label",
            "nodes names i n key code",
            "node name id vertex location site city label code",
            Measures),
        [ColumnRole.Supply] = New(
            "supply balance netsupply production stock available supplies b",
            "ai si bi oferta angebot offre disponibilidad disponibilidade inventory",
            "supply supplies available availability production stock",
            $"{NotAmounts} demand"),
        [ColumnRole.Demand] = New(
            "demand need required requirement consumption demands",
            "bj dj demanda bedarf nachfrage demande orders",
            "demand demands requirement requirements required need needs needed",
            $"{NotAmounts} supply"),
        [ColumnRole.NodeCapacity] = New(
            "capacity nodecapacity",
            "cap throughput maxthroughput maxcapacity handlingcapacity throughputcapacity capacities capacidad"),
        [ColumnRole.NodeCost] =
            New("cost nodecost", "unitcost costperunit handlingcost productioncost processingcost"),
        [ColumnRole.ShortageCost] = New(
            "shortagecost", "shortagepenalty unmetcost unmetdemandcost unmetdemandpenalty stockoutcost lostsalescost"),
        [ColumnRole.SurplusCost] = New("surpluscost", "surpluspenalty sparecost unsentcost disposalcost"),
        [ColumnRole.X] = New("x", "posx xpos xcoord coordx xcoordinate longitude lon lng long easting"),
        [ColumnRole.Y] = New("y", "posy ypos ycoord coordy ycoordinate latitude lat northing"),
        [ColumnRole.Position] = New("pos", "position coords coordinates xy"),
    };

    public static ColumnRole[] Sides { get; } = [ColumnRole.Supply, ColumnRole.Demand];

    /// <summary>Headings of amounts that real files use with either sign.</summary>
    public static string[] SignedAmounts { get; } =
        Split("supplydemand demandsupply imbalance netflow net rhs amount quantity qty value excess units");

    public static string[] Profits { get; } =
        Split("profit profits revenue benefit reward score utility margin payoff value");

    /// <summary>What stands for a cost where a table has none.</summary>
    public static string[] Lengths { get; } = Split("distance dist length time duration miles distancia");

    /// <summary>Names for a cost that, in a max-flow file with no other number, head the capacity.</summary>
    public static string[] Weights { get; } = Split("weight weights w wt edgeweight rate cij");

    public static string[] Totals { get; } = Split("total totals sum subtotal gesamt summe");

    /// <summary>Words that show a line beside a matrix to be worked out from an answer.</summary>
    public static string[] Outcomes { get; } =
        Split("used unused shipped sent received met remaining left slack assigned cost");

    public static string[] Longitudes { get; } = Split("longitude lon lng long");

    public static string[] NodeKinds { get; } = Split("type kind role category nodetype");

    public static string[] ArcNames { get; } =
        Split("id index no arc edge link route lane arcid edgeid routeid linkid");

    public static string[] Yes { get; } = Split("true yes y t 1");

    public static string[] No { get; } = Split("false no n f 0");

    /// <summary>Constraints that Penstock lacks, and the words that give them away.</summary>
    public static (string Feature, string[] Words)[] Lacking { get; } =
    [
        ("a fixed charge", Split($"{Charges} fixedcost fixcost setupcost")),
        ("a gain or loss of flow", Split("gain gains loss losses multiplier efficiency yield")),
        ("a choice among several commodities", Split("commodity commodities product products item sku material")),
    ];

    public static Synonyms Of(ColumnRole role) => ByRole[role];

    private static Synonyms New(string usual, string rare, string words = "", string spoilers = "") =>
        new(Split(usual), Split(rare), Split(words), Split(spoilers));

    public static bool MeansTotal(string label) => Totals.Contains(label.ToLowerInvariant());

    private static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
