using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Linear;

/// <summary>A block of an operator on the free unknowns.</summary>
/// <param name="slip">Whether slip walls constrain their nodes, which ties the components together.</param>
internal sealed class OperatorBlock(FlowEquations equations, Numbering rows, Numbering columns, bool slip = true)
{
    private readonly FlowSpace space = equations.Space;
    private readonly Selection ofRows = new(rows, equations.Space), ofColumns = new(columns, equations.Space);
    private double[]? values;

    /// <summary>Allocates only the first time, so a step may do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(SparseMatrix matrix, FlowOperator whole, double factor = 1)
    {
        var size = space.SlotsPerCell * space.SlotsPerCell;
        Span<int> unknowns = stackalloc int[space.SlotsPerCell];
        Span<double> cells = stackalloc double[equations.Cells.Width * size];
        foreach (var term in equations.Terms)
        {
            for (var batch = 0; batch < term.Batches; batch++)
            {
                if (!matrix.IsPattern)
                    term.Matrices(whole.Weights, batch, cells);
                var (first, count) = term.CellsOf(batch);
                for (var k = 0; k < count; k++)
                {
                    space.Slots(first + k, unknowns);
                    Add(matrix, unknowns, cells.Slice(k * size, size), factor);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SparseMatrix matrix, ReadOnlySpan<int> unknowns, Span<double> cell, double factor)
    {
        var (slots, sliding) = (unknowns.Length, equations.Constraints.Sliding);
        var turned = slip && sliding.Count > 0 ? space.NodesPerCell * space.Components : 0;
        for (var slot = 0; slot < turned; slot += space.Components)
        {
            if (sliding.TryGetValue(unknowns[slot], out var constrained))
                Project(cell, slots, slot, space.Components, constrained);
        }
        var (height, width) = (ofRows.Pick(unknowns), ofColumns.Pick(unknowns));
        values ??= new double[ofRows.Slots.Length * ofColumns.Slots.Length];
        for (var i = 0; i < height && !matrix.IsPattern; i++)
        {
            var scale = factor * ofRows.Weights[i];
            for (var j = 0; j < width; j++)
                values[i * width + j] = scale * cell[ofRows.Slots[i] * slots + ofColumns.Slots[j]] * ofColumns.Weights[j];
        }
        matrix.Add(ofRows.Indices.AsSpan(0, height), ofColumns.Indices.AsSpan(0, width), values);
    }

    private static void Project(Span<double> cell, int slots, int first, int dimension, ConstrainedDirections constrained)
    {
        foreach (var (along, across) in (ReadOnlySpan<(int, int)>)[(slots, 1), (1, slots)])
        {
            for (var other = 0; other < slots; other++)
            {
                var at = first * along + other * across;
                var free = constrained.Free(new(cell[at], cell[at + along], dimension == 3 ? cell[at + 2 * along] : 0));
                for (var axis = 0; axis < dimension; axis++)
                    cell[at + axis * along] = free[axis];
            }
        }
    }

    /// <summary>The rows, or the columns, to which the slots of one cell after another go.</summary>
    private sealed class Selection(Numbering numbering, int most)
    {
        public Selection(Numbering numbering, FlowSpace space)
            : this(numbering, space.SlotsPerCell * numbering.Ties.Values.Select(ties => ties.Length).Append(1).Max())
        {
        }

        public int[] Slots { get; } = new int[most];

        public int[] Indices { get; } = new int[most];

        public double[] Weights { get; } = new double[most];

        /// <summary>Gives how many there are.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Pick(ReadOnlySpan<int> unknowns)
        {
            var count = 0;
            for (var slot = 0; slot < unknowns.Length; slot++)
            {
                if (numbering.Indices[unknowns[slot]] is var own and >= 0)
                    (Slots[count], Indices[count], Weights[count++]) = (slot, own, numbering.Scales?[unknowns[slot]] ?? 1);
                else if (numbering.Ties.TryGetValue(unknowns[slot], out var ties))
                {
                    foreach (var (index, weight) in ties)
                        (Slots[count], Indices[count], Weights[count++]) = (slot, index, weight);
                }
            }
            return count;
        }
    }
}
