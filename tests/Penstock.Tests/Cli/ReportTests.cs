using Microsoft.Playwright;
using Penstock.Cli.Report;
using Penstock.Formats.Problems;
using Penstock.Tests.Formats;

namespace Penstock.Tests.Cli;

/// <summary>
/// Opens reports in headless Chromium, which must be on the PATH. PENSTOCK_SCREENSHOTS names a folder for pictures.
/// </summary>
public sealed class ReportTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private readonly Shell shell = new();

    [Fact]
    public Task TheDrawingShowsFlowAsWidthAndTheTablesSort() =>
        Open("optimal", "",
        [
            Repository.Example("routes.csv"), "--nodes", Repository.Example("places.csv"),
        ], async page =>
        {
            Assert.Equal("Optimal: the cheapest flow costs 487.75.", await page.InnerTextAsync("h1"));
            Assert.Equal(
                (8, 10, 3),
                (
                    await page.Locator(".node").CountAsync(),
                    await page.Locator(".arc").CountAsync(),
                    await page.Locator(".arc.saturated").CountAsync()));
            double[] widths = await page.EvaluateAsync<double[]>(
                "[...document.querySelectorAll('.arc path')].map(path => +path.getAttribute('stroke-width'))");
            Assert.InRange(widths.Max() / widths.Min(), 3, 6);

            var flows = page.Locator("#arcs td:nth-child(4)");
            await page.ClickAsync("#arcs th:has-text('Flow')");
            Assert.Equal(
                ["10", "15", "15", "20", "25", "25", "35", "40", "45", "55"], await flows.AllInnerTextsAsync());
            await page.ClickAsync("#arcs th:has-text('Flow')");
            Assert.Equal("55", await flows.First.InnerTextAsync());
        });

    [Fact]
    public Task TheCutOfAnInfeasibleNetworkIsMarked() =>
        Open("infeasible", "node,supply\nLiverpool,45\nYork,-45\n",
        [
            Repository.Example("routes.csv"), "--nodes", "-",
        ], async page =>
        {
            Assert.Equal(
                "Infeasible: York needs 45, but the 2 routes into it carry at most 35.",
                await page.InnerTextAsync("h1"));
            Assert.Equal(
                (1, 2), (await page.Locator(".node.cut").CountAsync(), await page.Locator(".arc.cut").CountAsync()));
        });

    [Fact]
    public Task NamesStayText() => Open("names", RoundTripTests.AwkwardNetwork(), ["-"], async page =>
    {
        Assert.Contains("<script>alert(1)</script>", await page.Locator("#nodes td:first-child").AllInnerTextsAsync());
        Assert.Equal(1, await page.Locator("script").CountAsync());
    });

    [Fact]
    public Task AMatrixIsShownAsOneWithTheNotesAndItsRowsCanBeFiltered() => Open(
        "matrix",
        Matrices.Tableau() with { ReadingNotes = ["a tableau of 2 by 3", "the column <b>toll</b> is not used"] },
        async page =>
        {
            Assert.Equal("the column <b>toll</b> is not used", await page.Locator(".notes li").Last.InnerTextAsync());
            Assert.Equal(
                [
                    "plant\tBern\tChur\tSion\tTotal", "Zürich\t10\t20\t\t30", "=Basel\t0\t5\t15\t20",
                    "Total\t10\t25\t15\t50",
                ],
                await page.Locator("#matrix tr").AllInnerTextsAsync());

            var shown = page.Locator("#arcs tbody tr:visible td:nth-child(3)");
            await page.FillAsync("#arcs input", "zurich");
            Assert.Equal(["Bern", "Chur"], await shown.AllInnerTextsAsync());
            await page.ClickAsync("#arcs th:has-text('Flow')");
            await page.FillAsync("#arcs input", "CHUR basel");
            Assert.Equal("1 of 5 rows", await page.InnerTextAsync("#arcs output"));
            Assert.Equal(["Chur"], await shown.AllInnerTextsAsync());
            await page.FillAsync("#arcs input", "");
            Assert.Equal(5, await shown.CountAsync());
        });

    [Fact]
    public Task ALargeAssignmentShowsACornerOfItsMatrixAndAllItsPairs() =>
        Open("assignment", Matrices.Assignment(70, 71), async page =>
        {
            Assert.StartsWith(
                "60 of 70 rows, and 60 of 71 columns", await page.InnerTextAsync("#matrix p"),
                StringComparison.Ordinal);
            Assert.Equal("r70\tc71\t70", await page.Locator("#pairs tr").Last.InnerTextAsync());
        });

    [Theory]
    [InlineData(0)]
    [InlineData(182)]
    public Task NodesStandAtTheirCoordinatesEvenAcrossTheDateLine(double shift)
    {
        var problem = Repository.Read(shell.Write("n.json", """
            {"nodes": {"Liverpool": 9, "York": -4, "London": -5, "Depot": 0, "Island": 0}, "arcs": [
              {"from": "Liverpool", "to": "Depot", "cost": 1, "capacity": 7},
              {"from": "Liverpool", "to": "York", "cost": 3}, {"from": "York", "to": "Liverpool", "cost": 3},
              {"from": "Depot", "to": "York", "cost": 1}, {"from": "Depot", "to": "London", "cost": 1},
              {"from": "London", "to": "London", "cost": 1}]}
            """));
        (double, double)? At(double east, double north) => (((east + shift + 180) % 360) - 180, north);
        return Open(
            $"map-{shift}",
            problem with { Positions = [At(-3, 53.4), At(-1, 54), At(0, 51.5), null, null], IsOnGlobe = true },
            async page =>
            {
                Task<double[]> Read(string name) => page.EvaluateAsync<double[]>(
                    $"[...document.querySelectorAll('.node circle')].map(node => node.{name}.baseVal.value)");
                var titles = await page.Locator(".node title").AllTextContentsAsync();
                var (across, down) = (await Read("cx"), await Read("cy"));
                string Order(double[] values) => string.Join(' ', titles.Zip(values)
                    .OrderBy(node => node.Second).Select(node => node.First.Split(':')[0]).Except(["Island"]));
                Assert.Equal("Liverpool Depot York London", Order(across));
                Assert.Equal("York Liverpool Depot London", Order(down));
                Assert.Equal(2, await page.Locator(".node.unplaced").CountAsync());
            });
    }

    [Fact]
    public Task ALargeMapShowsTheArcsThatCarryFlow()
    {
        var grid = Repository.Read(shell.Write("g.min", Shell.Run("generate", "grid", "--nodes", "900").Output));
        (double, double)?[] positions =
            [.. Enumerable.Range(0, 900).Select(node => (node % 30 * 1.0, node / 30 * 1.0))];
        return Open("large-map", grid with { Positions = positions }, async page =>
        {
            Assert.Equal(900, await page.Locator(".node").CountAsync());
            Assert.Equal(0, await page.Locator(".arc.idle").CountAsync());
            Assert.NotEqual(0, await page.Locator(".arc").CountAsync());
        });
    }

    [Fact]
    public Task APlanOpensWithItsTotalsAndItsMapNamesTheDepotsFirstAndZoomsAndFollowsTheFilter()
    {
        // Each of 300 shops needs 1,000, and 4 depots in their midst let 60,000 through each.
        var shops = Enumerable.Range(0, 300);
        string places = "node,supply,capacity,x,y\nMill,400000,,0,8\n"
            + string.Concat(shops.Select(shop => $"Shop {shop},-1000,,{2 + (shop % 20)},{shop / 20}\n"))
            + string.Concat(shops.Take(4).Select(
                depot => $"Depot {depot},0,60000,{4.5 + (5 * depot)},{3.5 + (depot * 2)}\n"));
        string routes = "from,to,cost,carrier\n"
            + string.Concat(shops.Take(4).Select(depot => $"Mill,Depot {depot},1.00000001,rail\n"))
            + string.Concat(shops.Select(shop => $"Depot {shop % 20 / 5},Shop {shop},5,<i>van</i>\n"));
        string[] arguments =
            ["-", "--nodes", shell.Write("places.csv", places), "--balance", "max-flow", "--sensitivity"];
        return Open("plan", routes, arguments, async page =>
        {
            Assert.EndsWith("costs about 1,440,000.", await page.InnerTextAsync("h1"));
            Assert.Equal(
                ["1,440,000", "240,000", "60,000", "160,000", "244 of 304"],
                await page.Locator(".totals dd").AllInnerTextsAsync());
            Assert.Equal("Depot 0 60,000 of 60,000", await page.Locator("#sites li").First.TextContentAsync());
            Assert.Equal("and 54 more", await page.InnerTextAsync("#unmet p"));
            Assert.Equal("<i>van</i>", await page.Locator("#arcs td").Last.InnerTextAsync());

            var names = page.Locator(".name.placed");
            Assert.Equal(5, (await names.AllTextContentsAsync()).Count(name => name[0] is 'D' or 'M'));
            var before = await names.AllTextContentsAsync();
            for (int click = 0; click < 3; click++)
                await page.GetByLabel("Zoom in").ClickAsync();
            Assert.NotEmpty((await names.AllTextContentsAsync()).Except(before));
            await page.ClickAsync("text=Fit");
            Assert.Equal(before, await names.AllTextContentsAsync());

            await page.FillAsync("#drawing input", "rail");
            Assert.Equal("4 of 304 rows", await page.InnerTextAsync("#arcs output"));
            Assert.Equal((4, 5), (await page.Locator(".arc:not(.faded)").CountAsync(), await names.CountAsync()));
            await page.FillAsync("#nodes input", "shop 299");
            Assert.Equal(["Depot 3", "Shop 299"], (await names.AllTextContentsAsync()).Order());
        });
    }

    [Fact]
    public Task TheInteriorPointMethodGetsItsCharts() =>
        Open("ipm", Shell.Run("generate", "sparse", "--nodes", "200").Output, ["-", "--engine", "ipm"], async page =>
        {
            Assert.InRange(
                await page.EvaluateAsync<int>("document.querySelector('#gap polyline').points.length"), 10, 1001);
            Assert.InRange(await page.Locator("#levels rect").CountAsync(), 2, 7);
        });

    [Fact]
    public void ALargeNetworkWithLongNamesMakesAPageUnder5Megabytes()
    {
        string Name(int node) => $"{node}{new string('&', 300)}";
        string arcs = "from,to,cost,capacity\n"
            + string.Concat(
                Enumerable.Range(0, 8000)
                    .Select(
                        arc => $"{Name(arc % 4000)},{Name(((arc * 7) + 1) % 4000)},{(arc % 9) - 5},{1 + (arc % 4)}\n"));
        Assert.Equal(0, Shell.Pipe(arcs, "solve", "-", "--report", shell.PathOf("large.html")).ExitCode);
        Assert.InRange(new FileInfo(shell.PathOf("large.html")).Length, 100_000, 5_000_000);
        Assert.Contains("64 of 8,000 arcs", File.ReadAllText(shell.PathOf("large.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryKindOfAnswerMakesAPage()
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var problem = new Problem(
                new RandomNetworks(seed).Network(
                    mostNodes: seed % 9 == 0 ? 40 : 6, mostArcs: seed % 9 == 0 ? 150 : 12));
            var random = new Random(seed);
            double Coordinate() => random.GetItems([0, 1, -179.5, 1e-310, 1e308, -1e308, double.NaN], 1)[0];
            (double, double)?[] positions =
                [.. problem.Network.Supplies.ToArray().Select(_ => (Coordinate(), Coordinate()))];
            using var page = new MemoryStream();
            ReportPage.Write(
                page,
                "test",
                problem with { Positions = seed % 2 == 0 ? null : positions, IsOnGlobe = seed % 4 == 1 },
                Solving.Certified(problem.Network));
            Assert.DoesNotMatch(@"NaN|=""-?Infinity|=""\d{6}", System.Text.Encoding.UTF8.GetString(page.ToArray()));
        }
    }

    public void Dispose() => shell.Dispose();

    private Task Open(string name, string input, string[] arguments, Func<IPage, Task> check)
    {
        string report = shell.PathOf("report.html");
        Assert.InRange(Shell.Pipe(input, ["solve", .. arguments, "--report", report]).ExitCode, 0, 1);
        return Browse(name, report, check);
    }

    private Task Open(string name, Problem problem, Func<IPage, Task> check)
    {
        using var page = new MemoryStream();
        ReportPage.Write(page, name, problem, problem.Solve(new SolveOptions(), Solving.Token));
        return Browse(name, shell.Write("report.html", page.ToArray()), check);
    }

    /// <summary>Fails on a script error, a dialog, a mark that the legend lacks, or a further request.</summary>
    private async Task Browse(string name, string report, Func<IPage, Task> check)
    {
        await using var context = await chromium.NewContextAsync();
        var page = await context.NewPageAsync();
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.Url);
        page.PageError += (_, error) => events.Add(error);
        page.Dialog += (_, dialog) => events.Add(dialog.Message);
        await page.GotoAsync(new Uri(report).AbsoluteUri);
        if (Environment.GetEnvironmentVariable("PENSTOCK_SCREENSHOTS") is { } folder)
            await page.ScreenshotAsync(new() { Path = Path.Join(folder, $"{name}.png"), FullPage = name != "optimal" });
        Assert.Empty(await page.EvaluateAsync<string[]>("""
            [['arc', 'line'], ['node', 'dot']].flatMap(([mark, key]) => [...document.querySelectorAll(`svg .${mark}`)]
              .flatMap(each => [...each.classList])
              .filter(name => name != mark && !document.querySelector(`.legend .${key}.${name}`)))
            """));
        await check(page);
        Assert.Equal([new Uri(report).AbsoluteUri], events);
    }
}
