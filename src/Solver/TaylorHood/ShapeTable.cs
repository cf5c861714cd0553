namespace ParFsi.Solver.TaylorHood;

/// <summary>The quadratic shape functions of a simplex, at the points of its quadrature.</summary>
internal sealed class ShapeTable
{
    public ShapeTable(int dimension)
    {
        var (rule, nodes) = (Quadrature.Degree5(dimension), Simplex.Nodes(dimension, 2));
        Weights = [.. Enumerable.Range(0, rule.Count).Select(q => rule.Weight(q) / (dimension == 2 ? 2 : 6))];
        (Shapes, Lambdas) = (new double[rule.Count * nodes * (dimension + 1)], new double[rule.Count * (dimension + 1)]);
        var values = new double[nodes];
        for (var q = 0; q < rule.Count; q++)
        {
            rule.Point(q).CopyTo(Lambdas.AsSpan(q * (dimension + 1)));
            for (var order = 0; order <= dimension; order++)
            {
                if (order == 0)
                    Simplex.Shapes(rule.Point(q), 2, values);
                else
                    Simplex.Derivatives(rule.Point(q), 2, order - 1, values);
                for (var k = 0; k < nodes; k++)
                    Shapes[(q * nodes + k) * (dimension + 1) + order] = values[k];
            }
        }
    }

    /// <summary>They add up to the volume of the reference simplex.</summary>
    public double[] Weights { get; }

    /// <summary>For each point and node, the shape function and its derivatives.</summary>
    public double[] Shapes { get; }

    /// <summary>For each point, the barycentric coordinates.</summary>
    public double[] Lambdas { get; }
}
