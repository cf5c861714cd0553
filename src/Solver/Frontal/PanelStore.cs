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
        Span<int> down = stackalloc int[rows.Length], across = stackalloc int[columns.Length];
        for (var i = 0; i < rows.Length; i++)
            down[i] = rows[i] < 0 ? -1 : plan.Place(rows[i]);
        for (var j = 0; j < columns.Length; j++)
            across[j] = columns[j] < 0 ? -1 : plan.Place(columns[j]);
        AddColumns(down, across, values, columns.Length, 1, isUpper: false);
        if (!isSymmetric)
            AddColumns(across, down, values, 1, columns.Length, isUpper: true);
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

    /// <summary>Adds what the block, or for the upper factor its transpose, has in the panels of its columns.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void AddColumns(
        ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> block, int rowStep, int columnStep, bool isUpper)
    {
        // Most columns of a block share a few panels, so the rows are sought once for each.
        Span<int> found = stackalloc int[rows.Length];
        Span<bool> isDone = stackalloc bool[columns.Length];
        isDone.Clear();
        for (var first = 0; first < columns.Length; first++)
        {
            var isShared = columns[first] >= plan.Interior;
            if (isDone[first] || columns[first] < 0 || (isShared && isUpper))
                continue;
            var panel = isShared ? default : plan.Panels[plan.PanelOf[columns[first]]];
            var unknowns = isShared ? plan.Top.Unknowns : panel.Unknowns;
            var (from, to) = isShared ? (plan.Interior, plan.Count) : (unknowns[0], unknowns[0] + panel.Width);
            for (var i = 0; i < rows.Length; i++)
                found[i] = rows[i] >= (isUpper ? to : from) ? unknowns.BinarySearch(rows[i]) - (isUpper ? panel.Width : 0) : -1;
            var target = isShared ? Top : isUpper ? Upper(panel) : Lower(panel);
            for (var j = first; j < columns.Length; j++)
            {
                if (columns[j] < from || columns[j] >= to)
                    continue;
                isDone[j] = true;
                var column = target.At(0, isShared ? unknowns.BinarySearch(columns[j]) : columns[j] - from) + part;
                for (var i = 0; i < rows.Length; i++)
                {
                    if (found[i] >= 0)
                        column[parts * found[i]] += block[i * rowStep + j * columnStep];
                }
            }
        }
    }
}
