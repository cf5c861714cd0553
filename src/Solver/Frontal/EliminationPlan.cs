using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Frontal;

/// <summary>A dense matrix on some unknowns, of which the first are eliminated.</summary>
/// <param name="Unknowns">Their places in the order of elimination, rising.</param>
/// <param name="Children">How many of the fronts before it hand their remainders to it.</param>
/// <param name="Partner">A rank that hands its remainder to it too, or -1.</param>
/// <param name="Received">The places of that remainder's unknowns.</param>
internal sealed record Front(int[] Unknowns, int Pivots, int Children, int Partner = -1, int[]? Received = null)
{
    public ReadOnlySpan<int> Remainder => Unknowns.AsSpan(Pivots);
}

/// <summary>Some neighbouring pivots of a front, which are eliminated together.</summary>
/// <param name="Start">The first of them, within the front.</param>
/// <param name="Height">The front's unknowns from there on.</param>
/// <param name="Offset">Of its columns, among all the entries of the factors.</param>
/// <param name="Square">Of its diagonal block, among the entries of those blocks alone.</param>
internal readonly record struct Panel(Front Front, int Start, int Width, int Height, long Offset, long Square)
{
    public ReadOnlySpan<int> Unknowns => Front.Unknowns.AsSpan(Start);
}

/// <summary>
/// The symbolic part of a multifrontal factorisation: a rank's fronts, in order. Any matrix with the same blocks can use it.
/// </summary>
internal sealed class EliminationPlan
{
    /// <summary>Wide enough for matrix products at full speed. A panel's pivots are inverted as one block.</summary>
    public const int MostWidth = 64;

    private readonly BlockPattern pattern;
    private readonly int[] places;

    /// <summary>Collective.</summary>
    /// <param name="firstPressure">The owned row from which on they are pressures; 0 for a matrix that has none.</param>
    /// <param name="border">How many indices follow the rows of all ranks. Those are not eliminated.</param>
    public EliminationPlan(Ranks ranks, int rows, int firstPressure, Action<BlockMatrix> fill, int border = 0)
    {
        (pattern, Border) = (new BlockPattern(ranks, rows, firstPressure, fill), border);
        var tree = new RankTree(pattern, border);
        var keys = tree.Keys;
        int[] shared =
            [.. Enumerable.Range(0, keys.Length).Where(unknown => keys[unknown] >= 0).OrderBy(unknown => keys[unknown])];
        int[] pressures = [.. Enumerable.Range(firstPressure, rows - firstPressure).Where(row => keys[row] < 0)];
        var dissection = ranks.Together(() => new Dissection(pattern.TakeBlocks(), keys.Length, pressures, shared));

        (Interior, Parent, places) = (keys.Length - shared.Length, tree.Parent, new int[keys.Length]);
        int PlaceOf(long key) => Interior + Array.BinarySearch(tree.All, key);
        for (var place = 0; place < Interior; place++)
            places[dissection.Order[place]] = place;
        foreach (var unknown in shared)
            places[unknown] = PlaceOf(keys[unknown]);
        Count = Interior + tree.All.Length;

        var fronts = InteriorFronts(dissection);
        Top = fronts[^1] = fronts[^1] with
        {
            Unknowns = [.. fronts[^1].Unknowns[..fronts[^1].Pivots], .. Array.ConvertAll(tree.Own, PlaceOf)],
        };
        Fronts =
        [
            .. fronts,
            .. tree.Merges.Select(merge => new Front(
                Array.ConvertAll(merge.Unknowns, PlaceOf), merge.Pivots, 1,
                merge.Partner, Array.ConvertAll(merge.Received, PlaceOf))),
        ];
        (Panels, FirstPanels, PanelOf) = CutPanels();
    }

    public Ranks Ranks => pattern.Ranks;

    public int Border { get; }

    /// <summary>The unknowns that this rank meets. So many of the first are its alone.</summary>
    public int Count { get; }

    /// <inheritdoc cref="Count"/>
    public int Interior { get; }

    /// <inheritdoc cref="RankTree.Parent"/>
    public int Parent { get; }

    /// <summary>Children come straight before their parents.</summary>
    public Front[] Fronts { get; }

    /// <summary>The last front of the rank's own blocks. Its remainder is all that they share.</summary>
    public Front Top { get; }

    public Panel[] Panels { get; }

    /// <summary>Where the panels of each front start, and where the last ends.</summary>
    public int[] FirstPanels { get; }

    /// <summary>For the place of each interior unknown.</summary>
    public int[] PanelOf { get; }

    /// <summary>Of all panels.</summary>
    public long Entries { get; private set; }

    /// <summary>Those of their diagonal blocks.</summary>
    public long Squares { get; private set; }

    /// <summary>Those of the owned rows, in the order of elimination.</summary>
    public ReadOnlySpan<int> OwnedPlaces => places.AsSpan(0, pattern.Owned);

    public int Place(int global) => places[pattern.Local(global)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Front[] InteriorFronts(Dissection dissection)
    {
        var (remainders, fronts) = (dissection.Remainders(), new Front[dissection.Parents.Length]);
        var children = new int[fronts.Length];
        for (int front = 0, first = 0; front < fronts.Length; first += dissection.Pivots[front++])
        {
            var pivots = dissection.Pivots[front];
            var unknowns = new int[pivots + remainders[front].Length];
            for (var i = 0; i < unknowns.Length; i++)
                unknowns[i] = i < pivots ? first + i : places[dissection.Order[remainders[front][i - pivots]]];
            fronts[front] = new(unknowns, pivots, children[front]);
            if (dissection.Parents[front] >= 0)
                children[dissection.Parents[front]]++;
        }
        return fronts;
    }

    private (Panel[], int[], int[]) CutPanels()
    {
        var firsts = Ranks.Starts(Array.ConvertAll(Fronts, front => (front.Pivots + MostWidth - 1) / MostWidth));
        var (panels, panelOf) = (new Panel[firsts[^1]], new int[Count]);
        for (var index = 0; index < Fronts.Length; index++)
        {
            var front = Fronts[index];
            for (int panel = firsts[index], start = 0; start < front.Pivots; start += panels[panel++].Width)
            {
                var (width, height) = ((front.Pivots - start) / (firsts[index + 1] - panel), front.Unknowns.Length - start);
                panels[panel] = new(front, start, width, height, Entries, Squares);
                panelOf.AsSpan(front.Unknowns[start], width).Fill(panel);
                (Entries, Squares) = (Entries + (long)width * height, Squares + width * width);
            }
        }
        return (panels, firsts, panelOf);
    }
}
