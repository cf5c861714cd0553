namespace ParFsi.Solver.Linear;

/// <summary>Turns the operator into the matrices that preconditioners need.</summary>
internal static class Assembly
{
    /// <summary>Adds a block of the operator on the free unknowns.</summary>
    /// <param name="slip">Whether slip walls hold their nodes, which ties the components together.</param>
    public static void AddBlock(
        this SparseMatrix matrix, FlowOperator flow, Terms terms, Numbering rows, Numbering columns,
        double factor = 1, bool slip = true)
    {
        var (method, slots) = (flow.Method, flow.Method.SlotsPerCell);
        int[] rowSlots = new int[slots], columnSlots = new int[slots];
        int[] rowIndices = new int[slots], columnIndices = new int[slots];
        var (values, sliding) = (new double[slots * slots], flow.Constraints.Sliding);
        flow.Visit(terms, !matrix.IsPattern, (unknowns, cell) =>
        {
            var turned = slip && sliding.Count > 0 ? method.NodesPerCell * method.Dimension : 0;
            for (var slot = 0; slot < turned; slot += method.Dimension)
            {
                if (sliding.TryGetValue(unknowns[slot], out var held))
                    Project(cell, slots, slot, method.Dimension, held);
            }
            var height = Pick(rows, unknowns, rowSlots, rowIndices);
            var width = Pick(columns, unknowns, columnSlots, columnIndices);
            for (var i = 0; i < height && !matrix.IsPattern; i++)
            {
                var scale = factor * (rows.Scales?[unknowns[rowSlots[i]]] ?? 1);
                for (var j = 0; j < width; j++)
                    values[i * width + j] = scale * cell[rowSlots[i] * slots + columnSlots[j]]
                        * (columns.Scales?[unknowns[columnSlots[j]]] ?? 1);
            }
            matrix.Add(rowIndices.AsSpan(0, height), columnIndices.AsSpan(0, width), values);
        });
    }

    /// <summary>Makes a square block regular in the directions that slip walls hold.</summary>
    /// <param name="diagonal">The size of each local unknown's own entry; null for 1.</param>
    public static void AddHeldDirections(this SparseMatrix matrix, FlowOperator flow, Numbering rows, double[]? diagonal = null)
    {
        foreach (var (index, held) in flow.Constraints.Sliding)
        {
            for (var i = 0; i < flow.Method.Dimension && index < flow.Method.Owned; i++)
            {
                var row = Vec3.Axis(i) - held.Free(Vec3.Axis(i));
                for (var j = 0; j < flow.Method.Dimension; j++)
                    matrix.Add(rows.Indices[index + i], rows.Indices[index + j], row[j] * (diagonal?[index] ?? 1));
            }
        }
    }

    /// <summary>Adds the whole operator, scaled to a unit diagonal and made regular.</summary>
    public static void AddCoupled(this SparseMatrix matrix, FlowOperator flow, Terms terms, Numbering unknowns, double sign = 1)
    {
        matrix.AddBlock(flow, terms, unknowns, unknowns, sign);
        matrix.AddHeldDirections(flow, unknowns);
        unknowns.AddIdle(matrix);

        // A trace of compressibility lets factors be made in any order, without pivoting.
        var shift = -sign * 1e-10;
        for (var index = flow.Method.FirstPressure; index < flow.Method.Owned; index++)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], shift);
        foreach (var index in flow.Level.Grounds)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], -sign);
    }

    private static int Pick(Numbering numbering, ReadOnlySpan<int> unknowns, int[] slots, int[] indices)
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
