namespace ParFsi.Solver.Linear;

/// <summary>Turns operators into the matrices that preconditioners need.</summary>
internal static class Assembly
{
    /// <summary>Collective.</summary>
    public static SparseMatrix Assemble(this IShiftedSystem system, Ranks ranks)
    {
        var matrix = SparseMatrix.Assemble(ranks, system.Size, system.Matrix());
        if (system.IsSymmetric)
            matrix.DeclareSymmetric(definite: false);
        return matrix;
    }

    /// <summary>Makes a square block regular in the directions that slip walls constrain.</summary>
    /// <param name="scales">Each local unknown's own entry is one over the square of this; null for 1.</param>
    public static void AddSlipConstraints(
        this BlockMatrix matrix, FlowEquations equations, Numbering rows, double[]? scales = null)
    {
        var space = equations.Space;
        foreach (var (index, constrained) in equations.Constraints.Sliding)
        {
            for (var i = 0; i < space.Components && index < space.Owned; i++)
            {
                var row = (Vec3.Axis(i) - constrained.Free(Vec3.Axis(i))) / Math.Pow(scales?[index] ?? 1, 2);
                for (var j = 0; j < space.Components; j++)
                    matrix.Add(rows.Indices[index + i], rows.Indices[index + j], row[j]);
            }
        }
    }

    /// <summary>Adds the whole operator, scaled to a unit diagonal and made regular by a trace of compressibility.</summary>
    public static void AddCoupled(this BlockMatrix matrix, FlowOperator whole, Numbering unknowns, double sign = 1)
    {
        var equations = whole.Equations;
        new OperatorBlock(equations, unknowns, unknowns).AddTo(matrix, whole, sign);
        matrix.AddSlipConstraints(equations, unknowns);
        unknowns.AddDirichlet(matrix);
        matrix.Isolate(unknowns.Dirichlet);
        for (var index = equations.Space.FirstPressure; index < equations.Space.Owned; index++)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], -sign * matrix.LeastPivot);
        foreach (var index in equations.Level.Pinned)
            matrix.Add(unknowns.Indices[index], unknowns.Indices[index], -sign);
    }
}
