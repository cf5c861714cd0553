using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static ParFsi.Solver.Frontal.FrontalFactors;

namespace ParFsi.Solver.Frontal;

/// <summary>
/// The panels of a plan. A matrix is added straight into them, and its factors then take its place. A solve takes as long as
/// reading them does, so they end in single precision. The inverses of the pivots do not, as they may be ill-conditioned.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class PanelStore(EliminationPlan plan, int parts, bool isSymmetric) : BlockMatrix, IDisposable
{
    private readonly int triangles = isSymmetric ? 1 : 2;
    private double* values, inverses;
    private int part;

    public override bool IsPattern => false;

    /// <summary>It keeps a pivot from being zero, so that a spurious mode of the pressure shows in its inverse.</summary>
    public override double LeastPivot => 1e-15;

    /// <summary>The front of <see cref="EliminationPlan.Top"/>, which takes the entries between shared unknowns.</summary>
    private Dense Top { get; set; }

    /// <summary>Its columns, from the diagonal block down.</summary>
    public Dense Lower(in Panel panel) => new(values + parts * panel.Offset, parts, panel.Height, panel.Width, panel.Height);

    /// <summary>The transpose of its rows, right of the diagonal block.</summary>
    public Dense Upper(in Panel panel) => Below(panel, triangles - 1);

    [MethodImpl(AggressiveInlining)]
    public PackedPanel<double> Inverse(in Panel panel) => new(inverses + parts * panel.Square, parts, panel.Width, panel.Width);

    /// <summary>What lies below the diagonal block, or <see cref="Upper"/>, once it is packed.</summary>
    [MethodImpl(AggressiveInlining)]
    public PackedPanel<float> Packed(in Panel panel, bool isUpper) => new(
        (float*)values + parts * (panel.Offset - panel.Square + (isUpper && !isSymmetric ? plan.Entries - plan.Squares : 0)),
        parts, panel.Height - panel.Width, panel.Width);

    /// <summary>Gives the top front with its entries, for the caller to free.</summary>
    /// <param name="fills">What adds the real part, and any imaginary one.</param>
    public Dense Fill(ReadOnlySpan<Action<BlockMatrix>> fills)
    {
        Dispose();
        values = (double*)NativeMemory.AllocZeroed((nuint)(triangles * parts * plan.Entries + Overrun), sizeof(double));
        Top = Dense.Allocate(parts, plan.Top.Unknowns.Length, plan.Top.Unknowns.Length);
        for (part = 0; part < parts; part++)
            fills[part](this);
        return Top;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        var down = Sorted(rows, columns.Length, stackalloc Line[rows.Length]);
        var across = Sorted(columns, 1, stackalloc Line[columns.Length]);
        AddColumns(down, across, values, isUpper: false);
        if (!isSymmetric)
            AddColumns(across, down, values, isUpper: true);
    }

    /// <summary>Rounds the factors in place, and gives back the memory that this frees.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Pack()
    {
        inverses = (double*)NativeMemory.AllocZeroed((nuint)(parts * plan.Squares + Overrun), sizeof(double));
        var end = (float*)values;
        for (var triangle = 0; triangle < triangles; triangle++)
        {
            foreach (var panel in plan.Panels)
            {
                var (width, below) = (panel.Width, Below(panel, triangle));
                if (triangle == 0)
                    Lower(panel).Part(0, 0, width, width)
                        .CopyTo(new(inverses + parts * panel.Square, parts, width, width, width));
                for (var column = 0; column < width; column++)
                {
                    foreach (var value in below.Column(column))
                        *end++ = (float)value;
                }
            }
        }
        new Span<float>(end, Overrun).Clear();
        values = (double*)NativeMemory.Realloc(values, (nuint)((end + Overrun - (float*)values) * sizeof(float)));
    }

    public void Dispose()
    {
        NativeMemory.Free(values);
        NativeMemory.Free(inverses);
        values = inverses = null;
    }

    private Dense Below(in Panel panel, int triangle) => new(
        values + parts * (panel.Offset + panel.Width + triangle * plan.Entries),
        parts, panel.Height - panel.Width, panel.Width, panel.Height);

    /// <summary>Those that are not left out, in the order of elimination.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Span<Line> Sorted(ReadOnlySpan<int> indices, int stride, Span<Line> lines)
    {
        var count = 0;
        for (var i = 0; i < indices.Length; i++)
        {
            if (indices[i] < 0)
                continue;
            var (line, at) = (new Line(plan.Place(indices[i]), i * stride), count++);
            for (; at > 0 && lines[at - 1].Place > line.Place; at--)
                lines[at] = lines[at - 1];
            lines[at] = line;
        }
        return lines[..count];
    }

    /// <summary>Adds what the block, or for the upper factor its transpose, has in the panels of its columns.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddColumns(ReadOnlySpan<Line> rows, ReadOnlySpan<Line> columns, ReadOnlySpan<double> block, bool isUpper)
    {
        // Most columns of a block share a few panels, so the rows are sought once for each.
        Span<int> found = stackalloc int[rows.Length];
        for (var j = 0; j < columns.Length && !(isUpper && columns[j].Place >= plan.Interior);)
        {
            var isShared = columns[j].Place >= plan.Interior;
            var panel = isShared ? default : plan.Panels[plan.PanelOf[columns[j].Place]];
            var unknowns = isShared ? plan.Top.Unknowns : panel.Unknowns;
            var (from, to) = isShared ? (plan.Interior, plan.Count) : (unknowns[0], unknowns[0] + panel.Width);
            while (!rows.IsEmpty && rows[0].Place < (isUpper ? to : from))
                rows = rows[1..];
            for (int i = 0, at = 0; i < rows.Length; i++)
            {
                at = Seek(unknowns, at, rows[i].Place);
                found[i] = parts * (isUpper ? at - panel.Width : at);
            }
            var target = isShared ? Top : isUpper ? Upper(panel) : Lower(panel);
            for (; j < columns.Length && columns[j].Place < to; j++)
            {
                var column = target.At(0, isShared ? Seek(unknowns, 0, columns[j].Place) : columns[j].Place - from) + part;
                var entries = block[columns[j].Offset..];
                for (var i = 0; i < rows.Length; i++)
                    column[found[i]] += entries[rows[i].Offset];
            }
        }
    }

    /// <summary>Where a place is among rising ones, from an index on. Within a run of neighbours that takes no search.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Seek(ReadOnlySpan<int> places, int first, int place)
    {
        var last = Math.Min(places.Length - 1, first + place - places[first]);
        while (places[last] != place)
        {
            var middle = (first + last) / 2;
            (first, last) = places[middle] < place ? (middle + 1, last) : (first, middle);
        }
        return last;
    }

    /// <summary>A row or a column of a block: its place in the order of elimination, and where it starts in the block.</summary>
    private readonly record struct Line(int Place, int Offset);
}
