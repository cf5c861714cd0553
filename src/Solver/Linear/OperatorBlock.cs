using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Linear;

/// <summary>A block of an operator on the free unknowns.</summary>
/// <param name="slip">Whether slip walls constrain their nodes, which ties the components together.</param>
internal sealed class OperatorBlock(FlowEquations equations, Numbering rows, Numbering columns, bool slip = true)
{
    private readonly Selection ofRows = new(rows, equations, slip), ofColumns = new(columns, equations, slip);
    private double[] values = [];

    /// <summary>Allocates only the first time, so a step may do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(BlockMatrix matrix, FlowOperator whole, double factor = 1)
    {
        var most = equations.Cells.Elements.Slots;
        Span<int> unknowns = stackalloc int[most];
        Span<double> cells = stackalloc double[equations.Cells.Width * most * most];
        foreach (var term in equations.Terms)
        {
            var (elements, size) = (term.Elements, term.Elements.Slots * term.Elements.Slots);
            for (var batch = 0; batch < term.Batches; batch++)
            {
                if (!matrix.IsPattern)
                    term.Matrices(whole.Weights, batch, cells);
                var (first, count) = term.CellsOf(batch);
                for (var k = 0; k < count; k++)
                {
                    elements.Unknowns(first + k, unknowns);
                    Add(matrix, elements, unknowns[..elements.Slots], cells.Slice(k * size, size), factor);
                }
            }
        }
    }

    /// <summary>Adds a part of a load as one more column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(BlockMatrix matrix, int column, CellLoad load, int part)
    {
        var elements = equations.Cells.Elements;
        Span<int> unknowns = stackalloc int[elements.Slots];
        Span<double> entries = stackalloc double[ofRows.Slots.Length];
        for (var k = 0; k < load.Cells.Length; k++)
        {
            elements.Unknowns(load.Cells[k], unknowns);
            var height = ofRows.Pick(elements, unknowns);
            for (var i = 0; i < height; i++)
                entries[i] = ofRows.Weights[i] * load.Part(k * elements.Slots + ofRows.Slots[i], part);
            matrix.Add(ofRows.Indices.AsSpan(0, height), [column], entries);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(BlockMatrix matrix, Elements elements, ReadOnlySpan<int> unknowns, Span<double> cell, double factor)
    {
        var (slots, height, width) = (unknowns.Length, ofRows.Pick(elements, unknowns), ofColumns.Pick(elements, unknowns));
        if (values.Length < height * width)
            values = new double[height * width];
        for (var i = 0; i < height && !matrix.IsPattern; i++)
        {
            var scale = factor * ofRows.Weights[i];
            for (var j = 0; j < width; j++)
                values[i * width + j] = scale * cell[ofRows.Slots[i] * slots + ofColumns.Slots[j]] * ofColumns.Weights[j];
        }
        matrix.Add(ofRows.Indices.AsSpan(0, height), ofColumns.Indices.AsSpan(0, width), values);
    }

    /// <summary>The rows, or the columns, to which the slots of one cell after another go, and with what weights.</summary>
    private sealed class Selection(Numbering numbering, FlowEquations equations, bool slip)
    {
        public int[] Slots { get; } = new int[Most(numbering, equations.Cells.Elements)];

        public int[] Indices { get; } = new int[Most(numbering, equations.Cells.Elements)];

        public double[] Weights { get; } = new double[Most(numbering, equations.Cells.Elements)];

        /// <summary>Gives how many there are.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Pick(Elements elements, ReadOnlySpan<int> unknowns)
        {
            var (count, components) = (0, elements.Components);
            var sliding = slip && equations.Constraints.Sliding.Count > 0 ? elements.Nodes : 0;
            void Take(int slot, int index, double weight)
            {
                if (index >= 0)
                    (Slots[count], Indices[count], Weights[count++]) = (slot, index, weight);
            }

            for (var slot = 0; slot < unknowns.Length; slot++)
            {
                var (unknown, axis) = (unknowns[slot], slot % components);
                if (slot < sliding * components && equations.Constraints.Sliding.TryGetValue(unknown - axis, out var constrained))
                {
                    var free = constrained.Free(Vec3.Axis(axis));
                    for (var k = 0; k < components; k++)
                    {
                        if (free[k] != 0 || k == axis)
                            Take(slot, numbering.Indices[unknown - axis + k], free[k] * (numbering.Scales?[unknown] ?? 1));
                    }
                }
                else
                {
                    Take(slot, numbering.Indices[unknown], numbering.Scales?[unknown] ?? 1);
                }
                if (numbering.Ties.Count > 0 && numbering.Ties.TryGetValue(unknown, out var ties))
                {
                    foreach (var (index, weight) in ties)
                        Take(slot, index, weight);
                }
            }
            return count;
        }

        private static int Most(Numbering numbering, Elements elements) =>
            elements.Slots * (elements.Components + numbering.Ties.Values.Select(ties => ties.Length).Append(0).Max());
    }
}
