namespace ParFsi.Solver.Spaces;

/// <summary>A rule on a simplex: barycentric points, and weights that add up to 1.</summary>
internal sealed class Quadrature
{
    private readonly List<double[]> points = [];
    private readonly List<double> weights = [];

    public int Count => weights.Count;

    public ReadOnlySpan<double> Point(int index) => points[index];

    public double Weight(int index) => weights[index];

    public static Quadrature Centroid(int dimension) => new Quadrature().WithCentre(dimension, 1);

    /// <summary>Gauss's 3 points on a line, Radon's 7 on a triangle, and the symmetric 14 on a tetrahedron.</summary>
    public static Quadrature Degree5(int dimension)
    {
        var (rule, root) = (new Quadrature(), Math.Sqrt(15));
        return dimension switch
        {
            1 => rule.WithCentre(1, 4.0 / 9).WithCorners(1, (5 - root) / 10, 5.0 / 18),
            2 => rule.WithCentre(2, 9.0 / 40)
                .WithCorners(2, (6 - root) / 21, (155 - root) / 1200)
                .WithCorners(2, (6 + root) / 21, (155 + root) / 1200),
            _ => rule.WithCorners(3, 0.3108859192633006, 0.1126879257180159)
                .WithCorners(3, 0.0927352503108912, 0.0734930431163619)
                .WithEdges(0.0455037041256496, 0.0425460207770815),
        };
    }

    /// <summary>This rule of a face, placed on one side of a cell.</summary>
    public Quadrature OnSide(int side)
    {
        var rule = new Quadrature();
        for (var i = 0; i < Count; i++)
            rule.With([.. points[i][..side], 0, .. points[i][side..]], weights[i]);
        return rule;
    }

    private Quadrature WithCentre(int dimension, double weight) => With(Filled(dimension, 1.0 / (dimension + 1)), weight);

    private Quadrature WithCorners(int dimension, double others, double weight)
    {
        for (var corner = 0; corner <= dimension; corner++)
        {
            var point = Filled(dimension, others);
            point[corner] = 1 - dimension * others;
            With(point, weight);
        }
        return this;
    }

    private Quadrature WithEdges(double others, double weight)
    {
        foreach (var (a, b) in Simplex.Edges(3))
        {
            var point = Filled(3, others);
            point[a] = point[b] = 0.5 - others;
            With(point, weight);
        }
        return this;
    }

    private Quadrature With(double[] point, double weight)
    {
        points.Add(point);
        weights.Add(weight);
        return this;
    }

    private static double[] Filled(int dimension, double value) => [.. Enumerable.Repeat(value, dimension + 1)];
}
