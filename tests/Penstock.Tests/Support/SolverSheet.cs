using System.Globalization;
using System.Security;
using System.Text;
using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;

namespace Penstock.Tests.Support;

/// <summary>Builds a workbook with a saved Solver model on its first sheet, Plan.</summary>
internal sealed class SolverSheet
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Package = "http://schemas.openxmlformats.org/package/2006";

    private readonly Dictionary<string, SortedDictionary<(int Row, int Column),
        string>> sheets = new() { ["Plan"] = [] };
    private readonly Dictionary<(string Name, int? Sheet), string> names = [];
    private int constraints;

    public SolverSheet(string variables, string objective, bool maximizes = false) =>
        Setting("adj", Absolute(variables)).Setting("opt", Absolute(objective)).Setting("typ", maximizes ? "1" : "2")
            .Setting("neg", "1").Setting("num", "0");

    /// <summary>The XML of a table on Plan, if it has one.</summary>
    public string? Table { get; set; }

    public SolverSheet Setting(string key, string formula, int sheet = 0) => Name($"solver_{key}", formula, sheet);

    public SolverSheet Name(string name, string formula, int? sheet = null)
    {
        names[(name, sheet)] = formula;
        return this;
    }

    public SolverSheet Constrain(string cells, string relation, string limit = "0")
    {
        int code = Array.IndexOf(["<=", "=", ">=", "int", "bin", "dif"], relation) + 1;
        constraints++;
        return Setting("num", $"{constraints}").Setting($"lhs{constraints}", Absolute(cells))
            .Setting($"rel{constraints}", $"{code}").Setting($"rhs{constraints}", Absolute(limit));
    }

    /// <summary>
    /// Fills rows from a cell on. Bars part the cells, and "=A1+1 → 5" is a formula with its saved value.
    /// </summary>
    public SolverSheet Put(string corner, params string[] rows)
    {
        foreach (var (down, row) in rows.Index())
        {
            foreach (var (right, text) in row.Split('|').Index().Where(cell => cell.Item.Length > 0))
            {
                Raw(corner, text.Split(" → ") switch
                {
                    [['=', .. var formula], .. var saved] =>
                        $"><f>{SecurityElement.Escape(formula)}</f>"
                        + string.Concat(saved.Select(value => $"<v>{value}</v>")),
                    _ when double.TryParse(text, CultureInfo.InvariantCulture, out _) => $"><v>{text}</v>",
                    _ => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is>",
                }, down, right);
            }
        }

        return this;
    }

    /// <summary>Sets a cell to the XML that follows its address.</summary>
    public SolverSheet Raw(string cell, string xml, int down = 0, int right = 0)
    {
        string[] parts = cell.Split('!');
        var corner = CellAddress.Parse(parts[^1])!.Value;
        var address = new CellAddress(corner.Row + down, corner.Column + right);
        sheets.TryAdd(parts.Length > 1 ? parts[0] : "Plan", []);
        sheets[parts.Length > 1 ? parts[0] : "Plan"][(address.Row, address.Column)] = $"<c r='{address}'{xml}</c>";
        return this;
    }

    public List<(string Path, string Text)> Parts()
    {
        static string Rels(IEnumerable<(string Type, string Target)> links) =>
            $"<Relationships xmlns='{Package}/relationships'>" + string.Concat(links.Select((link, id) =>
                $"<Relationship Id='r{id}' Type='{Links}/{link.Type}' Target='{link.Target}'/>")) + "</Relationships>";
        var book = new StringBuilder($"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>")
            .AppendJoin(
            "", sheets.Keys.Select((title, id) => $"<sheet name='{title}' sheetId='{id + 1}' r:id='r{id}'/>"))
            .Append("</sheets><definedNames>")
            .AppendJoin("", names.Select(name => $"<definedName name='{name.Key.Name}'"
                + (name.Key.Sheet is { } id ? $" localSheetId='{id}'" : "")
                + $">{SecurityElement.Escape(name.Value)}</definedName>"))
            .Append("</definedNames></workbook>");
        return
        [
            ("xl/workbook.xml", $"{book}"),
            .. sheets.Values.Select((cells, id) =>
            ($"xl/worksheets/sheet{id}.xml", $"<worksheet xmlns='{Main}'><sheetData>"
                + string.Concat(cells.GroupBy(cell => cell.Key.Row, cell => cell.Value)
                    .Select(row => $"<row r='{row.Key}'>{string.Concat(row)}</row>"))
                + "</sheetData></worksheet>")),
            ("_rels/.rels", Rels([("officeDocument", "xl/workbook.xml")])),
            ("xl/_rels/workbook.xml.rels", Rels(sheets.Select((_, id) => ("worksheet", $"worksheets/sheet{id}.xml")))),
            ("xl/worksheets/_rels/sheet0.xml.rels", Rels(Table is null ? [] : [("table", "../table.xml")])),
            ("xl/table.xml", Table ?? ""),
        ];
    }

    public byte[] ToBytes() => Documents.Zip(Parts());

    /// <summary>Turns A1:B2 into Plan!$A$1:$B$2, and leaves anything else as it is.</summary>
    private static string Absolute(string ranges) => string.Join(',', ranges.Split(',').Select(range =>
    {
        var corners = Array.ConvertAll(range.Split(':'), cell => CellAddress.Parse(cell));
        var fixedCorners = corners.Select(cell => $"${CellText.Letters(cell!.Value.Column)}${cell.Value.Row}");
        return Array.TrueForAll(corners, cell => cell is not null) ? $"Plan!{string.Join(':', fixedCorners)}" : range;
    }));
}
