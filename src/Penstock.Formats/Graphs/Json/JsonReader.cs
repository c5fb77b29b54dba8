using System.Globalization;
using Penstock.Formats.Cells;

namespace Penstock.Formats.Graphs.Json;

/// <summary>Reads a JSON file as parts: its nodes, its arcs, and each other list or object at the top.</summary>
internal sealed class JsonReader(JsonTokens tokens)
{
    public const int MostParts = 1000;

    private const string Cytoscape = "Cytoscape JSON";

    private readonly GraphAttributes attributes = new(tokens.Name);
    private readonly List<Part> others = [];
    private (string Title, Records Records)? nodes;
    private (string Title, Records Records)? arcs;
    private bool hasNodes;
    private bool hasArcs;
    private bool isAdjacencyData;
    private bool namesAreLists;
    private bool isFromNetworkX;
    private (Part Part, Records Records)? neighbours;

    // The name of a graph library's format, which fixes the keys.
    private string? dialect;

    public static Document Read(GraphSource source)
    {
        var outline = JsonOutline.Of(source);
        return new JsonReader(new JsonTokens(source)).ReadRoot(outline, source.IsUndirected);
    }

    private Document ReadRoot(JsonOutline root, bool isUndirected)
    {
        if (JsonShapes.IsElementList(root))
            ReadElements();
        else if (root.IsList && (root.First is null or { IsObject: true } || JsonShapes.IsTupleList(root, 2)))
            ReadArcs("", root);
        else if (root.IsList || JsonShapes.IsNeighbourMap(root))
            ReadOther("", root);
        else
            ReadScope(root);

        var document = new Document(dialect ?? "JSON", "key") { MissingCostIsZero = dialect is not null };
        attributes.ApplyTo(document, keepsLoneTerminal: true);
        if (nodes is var (_, nodeRecords) && arcs is var (title, arcRecords) && dialect is not null)
        {
            arcs = (title, isAdjacencyData
                ? NameAdjacentEnds(nodeRecords.Grid, arcRecords, document.IsUndirected)
                : NameNumberedEnds(nodeRecords.Grid, arcRecords, document));
        }

        if (nodes is { } listed && arcs is { } joining && dialect == Cytoscape
            && NetworkXEnds.AreValues(listed.Records.Grid, joining.Records.Grid, isFromNetworkX))
        {
            nodes = (listed.Title, listed.Records.WithKey(NetworkXEnds.Value));
        }

        if (neighbours is var (map, edges) && (isUndirected || document.IsUndirected))
            others[others.IndexOf(map)] = NetworkXEnds.WithoutMirrors(edges, document).ToPart(map.Title, map.Kind);

        if (nodes is { } foundNodes)
            document.Parts.Add(foundNodes.Records.ToPart(foundNodes.Title, PartKind.Nodes));
        if (arcs is { } foundArcs)
            document.Parts.Add(foundArcs.Records.ToPart(foundArcs.Title, PartKind.Arcs));
        document.Parts.AddRange(others);
        return document;
    }

    private void ReadScope(JsonOutline scope)
    {
        var wrapped = JsonShapes.WrappedIn(scope);
        bool isNetwork = wrapped is not null || JsonShapes.HasArcs(scope) || scope["elements"] is not null;
        namesAreLists |= JsonShapes.NamesNodesByLists(scope);
        isFromNetworkX |= JsonShapes.IsNetworkX(scope);
        isAdjacencyData |= JsonShapes.IsAdjacencyData(scope);
        if (wrapped is null && dialect is null && JsonShapes.IsNetworkX(scope))
            dialect = isAdjacencyData ? "NetworkX adjacency JSON" : "NetworkX node-link JSON";

        var outlines = scope.Children.ToDictionary(child => child.Key, child => child.Value);
        while (tokens.NextMember(out string key))
        {
            var value = outlines.GetValueOrDefault(key);
            if (value is null or { IsScalar: true } || (isNetwork && GraphAttributes.IsSetting(key)))
            {
                var field = tokens.ReadField(key);
                if (!field.Is("multigraph"))
                    attributes.Add(wrapped is null ? field : field with { Group = key });
            }
            else if (value == wrapped)
            {
                dialect = key == "elements" ? Cytoscape : dialect;
                ReadScope(value);
            }
            else
            {
                ReadContainer(key, value, isNetwork);
            }
        }
    }

    private void ReadContainer(string key, JsonOutline value, bool isNetwork)
    {
        if (JsonShapes.IsNodesKey(key) && !hasNodes)
            ReadNodes(key, value);
        else if (JsonShapes.IsArcsKey(key) && !hasArcs && value.IsList)
            ReadArcs(key, value);
        else if (key == "adjacency" && isAdjacencyData && !hasArcs)
            ReadAdjacency();
        else if (key == "elements" && !hasArcs && !hasNodes && JsonShapes.IsElementList(value))
            ReadElements();
        else if (isNetwork && (key == "graph" || (key == "data" && JsonShapes.IsAttributeList(value))))
            ReadGraphAttributes(key, value);
        else
            ReadOther(key, value);
    }

    private void ReadGraphAttributes(string group, JsonOutline value)
    {
        if (value.IsObject)
        {
            while (tokens.NextMember(out string key))
                attributes.Add(tokens.ReadField(key) with { Group = group });
            return;
        }

        var pairs = new JsonTables(tokens, CellText.Quote(group)).ReadRows(isStrict: false);
        if (!JsonShapes.IsAttributeList(value))
        {
            attributes.AddUnused(group);
            return;
        }

        for (int row = 0; row < pairs.RowCount; row++)
            attributes.Add(new Field(pairs.TextOf(row, 0), pairs.TextOf(row, 1)) { Group = group });
    }

    private void ReadNodes(string key, JsonOutline value)
    {
        hasNodes = true;
        var tables = new JsonTables(tokens, "the nodes");
        if (value.IsObject)
        {
            nodes = (key, tables.ReadNamedNodes());
        }
        else if (JsonShapes.IsTupleList(value, 1))
        {
            nodes = (key, tables.ReadTuples(Records.Id));
        }
        else if (value.First is { IsList: true } && !namesAreLists)
        {
            others.Add(new Part(key, tables.ReadRows(), PartKind.Nodes));
        }
        else
        {
            bool hasFixedKey = dialect is not null && JsonShapes.HasKeys(value, Records.Id);
            var records = tables.NewRecords(hasFixedKey ? [Records.Id] : value.First is null ? ["node"] : []);
            nodes = (key, tables.ReadRecords(records, hasFixedKey ? Records.Id : "node", namesAreLists));
        }
    }

    private void ReadArcs(string key, JsonOutline list)
    {
        hasArcs = true;
        var tables = new JsonTables(tokens, "the arcs");
        if (JsonShapes.IsTupleList(list, 2))
        {
            dialect ??= "NetworkX JSON";
            arcs = (key, tables.ReadTuples(Records.Source, Records.Target));
        }
        else if (list.First is { IsList: true })
        {
            others.Add(new Part(key, tables.ReadRows(), PartKind.Arcs));
        }
        else
        {
            bool hasFixedKeys = dialect is not null && JsonShapes.HasKeys(list, Records.Source, Records.Target);
            var records = tables.NewRecords(
                hasFixedKeys ? [Records.Source, Records.Target] : list.First is null ? ["from", "to"] : []);
            if (list.First is null)
                records.Grid.AddKey("cost");
            arcs = (key, tables.ReadRecords(records, "node"));
        }
    }

    private void ReadElements()
    {
        dialect = Cytoscape;
        var tables = new JsonTables(tokens, "the elements");
        var nodeRecords = tables.NewRecords(Records.Id);
        var arcRecords = tables.NewRecords(Records.Source, Records.Target);
        for (long item = 1; tokens.NextItem(); item++)
        {
            var fields = tables.ReadItem(Records.Id);
            bool isEdge = fields.Exists(field => field.Is(Records.Source))
                && fields.Exists(field => field.Is(Records.Target));
            fields.RemoveAll(field => field is { Key: "group", Group: null });
            (isEdge ? arcRecords : nodeRecords).Add(item, fields);
        }

        hasNodes = hasArcs = true;
        nodes = nodeRecords.Count > 0 ? ("nodes", nodeRecords) : null;
        arcs = ("edges", arcRecords);
    }

    /// <summary>Each node has a list of neighbours. The nodes may come later, so a tail is an index for now.</summary>
    private void ReadAdjacency()
    {
        hasArcs = true;
        var tables = new JsonTables(tokens, "the adjacency lists");
        var records = tables.NewRecords(Records.Source, Records.Target);
        for (int node = 0; tokens.NextItem(); node++)
        {
            if (!tokens.IsOnList)
                throw tokens.Error("each node's adjacency must be a list");
            while (tokens.NextItem())
            {
                var fields = tables.ReadItem(Records.Id, new Field(Records.Source, $"{node}"));
                int id = fields.FindIndex(field => field.Key == Records.Id);
                if (id < 0)
                    throw tokens.Error("a neighbour has no id");
                fields.Insert(1, fields[id] with { Key = Records.Target, Group = null });
                fields.RemoveAt(id + 1);
                records.Add(node + 1, fields);
            }
        }

        arcs = ("adjacency", records);
    }

    private void ReadOther(string key, JsonOutline value)
    {
        if (others.Count >= MostParts)
            throw tokens.Error($"there are more than the limit of {MostParts} lists and objects at the top level");
        var tables = new JsonTables(tokens, key.Length == 0 ? "the file" : CellText.Quote(key));
        var part = value switch
        {
            { IsObject: true } when JsonShapes.HasObjectsInObjects(value) && !hasArcs
                && (key.Length == 0 || JsonShapes.IsArcsKey(key)) => ReadNeighbours(tables, key, value),
            { IsObject: true, HasOnlyObjects: true } => new Part(key, tables.ReadMatrix()),
            { IsList: true, HasOnlyObjects: true } =>
                tables.ReadRecords(tables.NewRecords(), "value").ToPart(key, PartKind.Unknown),
            _ => new Part(key, tables.ReadRows(isStrict: false)),
        };
        if (part.Cells.Width > 0)
            others.Add(part);
        else if (key.Length > 0)
            attributes.AddUnused(key);
    }

    private Part ReadNeighbours(JsonTables tables, string key, JsonOutline map)
    {
        var edges = tables.ReadNestedEdges(JsonShapes.HasParallelEdges(map));
        var part = edges.ToPart(key, PartKind.Arcs);
        if (part.Cells.Width > 0)
            neighbours ??= (part, edges);
        return part;
    }

    /// <summary>An undirected edge is listed at both its ends, and is kept at the earlier one.</summary>
    private static Records NameAdjacentEnds(Grid nodes, Records arcs, bool isUndirected)
    {
        Dictionary<string, int> indexOf = [];
        for (int node = 0; node < nodes.RowCount; node++)
            indexOf.TryAdd(nodes.TextOf(node, 0), node);
        return arcs.Rewrite((row, fields) =>
        {
            int tail = (int)arcs.Grid[row, 0].Digits;
            if (tail >= nodes.RowCount)
                throw arcs.Error(row, "there are more adjacency lists than nodes");
            fields[0] = new Field(Records.Source, nodes.TextOf(tail, 0));
            return !isUndirected || indexOf.GetValueOrDefault(fields[1].Text, tail) >= tail;
        });
    }

    /// <summary>Before its version 2, NetworkX gave the ends of a link as positions in the list of nodes.</summary>
    private Records NameNumberedEnds(Grid nodes, Records arcs, Document document)
    {
        bool IsPosition(PackedCell end) =>
            end is { IsWhole: true, Type: CellType.Number, Digits: >= 0 } && end.Digits < nodes.RowCount;
        var links = arcs.Grid;
        bool areNumbered = arcs.Count > 0
            && nodes.Keys is [Records.Id, ..] && links.Keys is [Records.Source, Records.Target, ..]
            && Enumerable.Range(0, nodes.RowCount).All(node => nodes[node, 0].IsWords)
            && Enumerable.Range(0, arcs.Count).All(arc => IsPosition(links[arc, 0]) && IsPosition(links[arc, 1]));
        if (!areNumbered)
            return arcs;

        document.Notes.Add($"{tokens.Name}: the ends of the links are read as positions in the nodes, counted from 0");
        return arcs.Rename((_, end) => nodes.TextOf(int.Parse(end, CultureInfo.InvariantCulture), 0));
    }
}
