using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Linear;

/// <summary>A block of the operator on the free unknowns.</summary>
/// <param name="slip">Whether slip walls hold their nodes, which ties the components together.</param>
internal sealed class OperatorBlock(FlowOperator flow, Numbering rows, Numbering columns, double factor = 1, bool slip = true)
{
    /// <summary>Allocates nothing, so a step may do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(SparseMatrix matrix, Terms terms)
    {
        var (method, slots) = (flow.Method, flow.Method.SlotsPerCell);
        Span<int> unknowns = stackalloc int[slots];
        Span<double> cells = stackalloc double[flow.Cells.Width * slots * slots];
        for (var part = 0; part < flow.Parts; part++)
        {
            var (first, count) = flow.Matrices(terms, part, matrix.IsPattern ? [] : cells);
            for (var k = 0; k < count; k++)
            {
                method.Slots(first + k, unknowns);
                Add(matrix, unknowns, cells.Slice(k * slots * slots, slots * slots));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SparseMatrix matrix, ReadOnlySpan<int> unknowns, Span<double> cell)
    {
        var (method, slots, sliding) = (flow.Method, unknowns.Length, flow.Constraints.Sliding);
        var turned = slip && sliding.Count > 0 ? method.NodesPerCell * method.Dimension : 0;
        for (var slot = 0; slot < turned; slot += method.Dimension)
        {
            if (sliding.TryGetValue(unknowns[slot], out var held))
                Project(cell, slots, slot, method.Dimension, held);
        }
        Span<int> rowSlots = stackalloc int[slots], columnSlots = stackalloc int[slots];
        Span<int> rowIndices = stackalloc int[slots], columnIndices = stackalloc int[slots];
        var height = Pick(rows, unknowns, rowSlots, rowIndices);
        var width = Pick(columns, unknowns, columnSlots, columnIndices);
        Span<double> values = stackalloc double[height * width];
        for (var i = 0; i < height && !matrix.IsPattern; i++)
        {
            var scale = factor * (rows.Scales?[unknowns[rowSlots[i]]] ?? 1);
            for (var j = 0; j < width; j++)
                values[i * width + j] = scale * cell[rowSlots[i] * slots + columnSlots[j]]
                    * (columns.Scales?[unknowns[columnSlots[j]]] ?? 1);
        }
        matrix.Add(rowIndices[..height], columnIndices[..width], values);
    }

    private static int Pick(Numbering numbering, ReadOnlySpan<int> unknowns, Span<int> slots, Span<int> indices)
    {
        var count = 0;
        for (var slot = 0; slot < unknowns.Length; slot++)
        {
            if (numbering.Indices[unknowns[slot]] is var index and >= 0)
                (slots[count], indices[count++]) = (slot, index);
        }
        return count;
    }

    private static void Project(Span<double> cell, int slots, int first, int dimension, HeldDirections held)
    {
        foreach (var (along, across) in (ReadOnlySpan<(int, int)>)[(slots, 1), (1, slots)])
        {
            for (var other = 0; other < slots; other++)
            {
                var at = first * along + other * across;
                var free = held.Free(new(cell[at], cell[at + along], dimension == 3 ? cell[at + 2 * along] : 0));
                for (var axis = 0; axis < dimension; axis++)
                    cell[at + axis * along] = free[axis];
            }
        }
    }
}
