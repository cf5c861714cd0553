namespace ParFsi.Solver.Linear;

/// <summary>Turns the operator into the matrices that preconditioners need.</summary>
internal static class Assembly
{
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
        new OperatorBlock(flow, unknowns, unknowns, sign).AddTo(matrix, terms);
        matrix.AddHeldDirections(flow, unknowns);
        unknowns.AddIdle(matrix);

        // Zeros join the held unknowns in a chain. MUMPS's dissection would sweep the whole matrix for each that stood alone.
        for (var i = 1; i < unknowns.Idle.Length; i++)
            matrix.Add(unknowns.Idle.AsSpan(i - 1, 2), unknowns.Idle.AsSpan(i - 1, 2), [0, 0, 0, 0]);

        // A trace of compressibility lets factors be made in any order, without pivoting.
        var shift = -sign * 1e-10;
        for (var index = flow.Method.FirstPressure; index < flow.Method.Owned; index++)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], shift);
        foreach (var index in flow.Level.Grounds)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], -sign);
    }
}
