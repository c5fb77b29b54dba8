using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>What a report opens with: the totals, the fullest sites and routes, and what is unmet.</summary>
internal sealed class Overview(TextWriter page, AnswerFacts facts)
{
    private const int MostListed = 6;

    private readonly Problem problem = facts.Problem;
    private readonly FlowNetwork network = facts.Problem.Network;
    private readonly Notation notation = facts.Problem.Notation;

    private IEnumerable<int> Nodes => Enumerable.Range(0, problem.OwnNodeCount);

    private IEnumerable<int> Arcs => Enumerable.Range(0, problem.OwnArcCount);

    public void Write()
    {
        if (!facts.HasFlow && facts.Answer is not Infeasible)
            return;
        page.WriteLine("<section id=\"overview\"><dl class=\"totals\">");
        if (facts.Answer is Infeasible none)
            WriteShortfall(none);
        else
            WriteTotals();
        page.WriteLine("</dl><div class=\"lists\">");
        if (facts.HasFlow)
            WriteLists();
        page.WriteLine("</div></section>");
    }

    private static Int128 Sum(IEnumerable<Int128> amounts) => amounts.Aggregate(Int128.Zero, (sum, each) => sum + each);

    private Int128 SupplyOf(int node) => Int128.Max(0, problem.SupplyOf(node));

    private Int128 DemandOf(int node) => Int128.Max(0, -problem.SupplyOf(node));

    private string Amount(Int128 scaled) => Readable.Marked(notation.Amount(scaled));

    private void WriteShortfall(Infeasible none)
    {
        if (problem is { Terminals: null, Model: null })
        {
            WriteTotal("Supply", Amount(Sum(Nodes.Select(SupplyOf))));
            WriteTotal("Demand", Amount(Sum(Nodes.Select(DemandOf))));
        }

        string what =
            none.Imbalance.IsZero ? "Short by at least" : none.Imbalance > 0 ? "Excess supply" : "Excess demand";
        WriteTotal(what, Amount(Int128.Abs((Int128)(none.Shortfall + none.Imbalance))), isAlarming: true);
    }

    private void WriteTotals()
    {
        if (facts.Answer.CostOrNull is { } cost)
            WriteTotal($"Total {AnswerRows.CostWord(problem)}", Readable.Marked(notation.Total(cost)));
        var unmet = Leftovers.Total(facts.Leftovers?.Unmet ?? []);
        var spare = Leftovers.Total(facts.Leftovers?.Spare ?? []);
        var demand = Sum(Nodes.Select(DemandOf));
        if (facts.Answer.ValueOrNull is { } most && problem.Terminals is not null)
        {
            WriteTotal("Sent", Amount((Int128)most));
        }
        else if (demand > 0 && problem.Model is null)
        {
            WriteTotal(problem.IsAssignment ? "Pairs" : "Delivered", Amount(demand - unmet));
            WriteTotal("Unmet demand", unmet == 0 ? "None" : Amount(unmet), isAlarming: unmet > 0);
            WriteTotal("Spare supply", spare == 0 ? "None" : Amount(spare));
        }

        if (problem.Priced is { } priced)
        {
            var paid = priced.UnmetArcs.Values.Concat(priced.SpareArcs.Values)
                .Aggregate((ExactNumber)0, (sum, arc) => sum + facts.TotalCostOf(arc).GetValueOrDefault());
            WriteTotal("Penalties paid", Readable.Marked(paid * network.Sense));
        }

        int used = Arcs.Count(arc => facts.FlowOf(arc) != 0);
        WriteTotal("Arcs in use", $"{used:N0} <small>of {problem.OwnArcCount:N0}</small>");
    }

    private void WriteLists()
    {
        WriteList(
            "unmet",
            "Unmet demand",
            (facts.Leftovers?.Unmet ?? []).OrderByDescending(each => each.Amount)
                .Select(each => new Share(each.Node, each.Amount, DemandOf(each.Node))),
            notation.Label);
        if (problem.IsAssignment)
            return;

        // A supply that must all be shipped is always full, which tells nothing.
        bool maySpare = facts.Leftovers?.Spare.Any() == true;
        Share[] sites = [.. Nodes.Select(node => SiteOf(node, maySpare)).Where(site => site.Whole > 0)];
        if (sites.Length > 0)
        {
            WriteList("sites", "Fullest sites", Fullest(sites), notation.Label);
        }
        else
        {
            var busiest = Nodes.Select(node => new Share(node, facts.Outflow(node), Whole: 0))
                .Where(site => site.Part > 0);
            WriteList("sites", "Busiest sites, by what they send", Fullest(busiest), notation.Label);
        }

        var routes = Arcs.Where(arc => facts.FlowOf(arc) != 0)
            .Select(arc => new Share(arc, facts.FlowAlong(arc), facts.WayOf(arc).Capacity ?? 0))
            .Where(route => route is { Part: var flow, Whole: var capacity } && flow > 0 && capacity > 0);
        WriteList(
            "routes",
            "Fullest routes",
            Fullest(routes),
            arc => $"{notation.Label(facts.WayOf(arc).From)} → {notation.Label(facts.WayOf(arc).To)}");
    }

    /// <summary>A node by the fuller of its capacity and its supply.</summary>
    private Share SiteOf(int node, bool maySpare)
    {
        var passing = new Share(node, facts.Outflow(node), network.ExactNodeCapacity(node) ?? 0);
        var shipped = new Share(node, SupplyOf(node) - (facts.Leftovers?.SpareAt(node) ?? 0), SupplyOf(node));
        return maySpare && shipped.Whole > 0 && shipped.Fraction >= passing.Fraction ? shipped : passing;
    }

    private static IEnumerable<Share> Fullest(IEnumerable<Share> shares) =>
        shares.OrderByDescending(share => (share.Fraction, share.Part));

    private void WriteTotal(string name, string html, bool isAlarming = false) =>
        page.WriteLine($"<div{(isAlarming ? " class=\"alarming\"" : "")}><dt>{name}</dt><dd>{html}</dd></div>");

    /// <summary>With no whole, a bar is a share of the first.</summary>
    private void WriteList(string id, string title, IEnumerable<Share> shares, Func<int, string> nameOf)
    {
        Share[] all = [.. shares];
        if (all.Length == 0)
            return;
        page.WriteLine($"<div id=\"{id}\"><h2>{title}</h2><ol>");
        foreach (var share in all.Take(MostListed))
        {
            double filled = share.Whole > 0 ? share.Fraction : (double)share.Part / (double)all[0].Part;
            string whole = share.Whole > 0 ? $" of {Amount(share.Whole)}" : "";
            page.WriteLine(
                $"<li{(share.IsFull ? " class=\"full\"" : "")} style=\"--filled:{100 * filled:0.#}%\">"
                + $"<span>{Encode(nameOf(share.Item))}</span> <span>{Amount(share.Part)}{whole}</span></li>");
        }

        int moreFull = id == "unmet" ? 0 : all.Skip(MostListed).Count(share => share.IsFull);
        string more =
            $"<p>and {all.Length - MostListed:N0} more{(moreFull > 0 ? $", {moreFull:N0} of them full" : "")}</p>";
        page.WriteLine($"</ol>{(all.Length > MostListed ? more : "")}</div>");
    }

    private readonly record struct Share(int Item, Int128 Part, Int128 Whole)
    {
        public double Fraction => Whole > 0 ? (double)Part / (double)Whole : 0;

        public bool IsFull => Whole > 0 && Part == Whole;
    }
}
