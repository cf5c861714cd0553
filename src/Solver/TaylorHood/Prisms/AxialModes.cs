using MathNet.Numerics.LinearAlgebra;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>What is left of z in the plane problem of one mode.</summary>
/// <param name="Across">∫U′², for u and v.</param>
/// <param name="Along">∫W′², for w.</param>
/// <param name="Divergence">The divergence is a (∂u/∂x + ∂v/∂y) + k w. This is a.</param>
/// <param name="Wavenumber">And this is k.</param>
internal sealed record AxialMode(double Across, double Along, double Divergence, double Wavenumber);

/// <summary>
/// Functions of z in which the Stokes equations on prisms nearly separate: U for u and v, W for w, and Ψ for the pressure. With
/// C = ∫qφ, D = ∫qφ′ and A = ∫φφ + θ ∫φ′φ′, the pressure's solve D A⁻¹ Dᵀ Ψ = k² C A⁻¹ Cᵀ Ψ. Then U = A⁻¹CᵀΨ and W = A⁻¹DᵀΨ meet
/// no other mode's pressure. The velocity has about as many modes again, which meet no pressure at all.
/// </summary>
internal sealed class AxialModes
{
    private readonly Matrix mass, stiffness;

    /// <param name="sheets">The z of the nodes.</param>
    /// <param name="across">The nodes at which u and v are free.</param>
    /// <param name="along">Those at which w is.</param>
    /// <param name="theta">The square of the thickness of the layer at an end wall.</param>
    public AxialModes(double[] sheets, Range across, Range along, double theta)
    {
        var (count, levels) = (sheets.Length, sheets.Length / 2 + 1);
        (mass, stiffness) = (Matrix.Build.Dense(count, count), Matrix.Build.Dense(count, count));
        var (values, slopes) = Assemble(sheets);
        var lumped = values.RowSums();
        Matrix freeAcross = Free(across), freeAlong = Free(along);
        Matrix Solve(Matrix free, Matrix load) =>
            free * free.TransposeThisAndMultiply((mass + theta * stiffness) * free).Cholesky().Solve((load * free).Transpose());
        Matrix u = Solve(freeAcross, values), w = Solve(freeAlong, slopes);

        // The sum is definite however few the layers are, and has the same modes.
        var pressures = Eigenvectors(slopes * w, values * u + Math.Pow(lumped.Minimum(), 2) * (slopes * w));
        (u, w) = (Normalised(u * pressures), w * pressures);

        // Between closed ends the first mode is a uniform pressure, which drives no w.
        HasUniformPressure = freeAlong.ColumnCount == count - 2;
        var driven = Normalised(w.SubMatrix(0, count, HasUniformPressure ? 1 : 0, levels - (HasUniformPressure ? 1 : 0)));
        foreach (var (mode, shape) in driven.EnumerateColumnsIndexed())
            w.SetColumn(mode + levels - driven.ColumnCount, shape);
        if (HasUniformPressure)
            w.ClearColumn(0);
        List<Vector<double>> us = [.. u.EnumerateColumns(), .. Rest(freeAcross, u, theta)];
        List<Vector<double>> ws = [.. w.EnumerateColumns(), .. Rest(freeAlong, driven, theta)];
        (Across, Along) = (Padded(us, Math.Max(us.Count, ws.Count)), Padded(ws, Math.Max(us.Count, ws.Count)));

        // The penalty takes the mean of the divergence around each level. Ψ is scaled so that it sees the same a and k.
        double Seen(Vector<double> moments) => Math.Sqrt(moments.PointwiseDivide(lumped) * moments);
        Modes = [.. Across.EnumerateColumns().Zip(Along.EnumerateColumns(), (u, w) =>
            new AxialMode(u * (stiffness * u), w * (stiffness * w), Seen(values * u), Seen(slopes * w)))];
        for (var mode = 0; mode < levels; mode++)
        {
            var pressure = pressures.Column(mode);
            pressures.SetColumn(mode, Modes[mode].Divergence / (pressure * (values * us[mode])) * pressure);
        }
        Pressures = pressures;
    }

    /// <summary>The first have a pressure, one for each of its levels.</summary>
    public AxialMode[] Modes { get; }

    /// <summary>U, with a column for each mode, of unit mass. It is zero where a mode has none.</summary>
    public Matrix Across { get; }

    /// <summary>W, likewise.</summary>
    public Matrix Along { get; }

    /// <summary>Ψ.</summary>
    public Matrix Pressures { get; }

    /// <summary>Whether the first mode's pressure is the same at every z.</summary>
    public bool HasUniformPressure { get; }

    /// <summary>Of A x = λ B x, for a symmetric A and a definite B, with λ rising.</summary>
    private static Matrix Eigenvectors(Matrix a, Matrix b)
    {
        var root = ((b + b.Transpose()) / 2).Cholesky().Factor.Inverse();
        var reduced = root * a.TransposeAndMultiply(root);
        return root.TransposeThisAndMultiply(((reduced + reduced.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenVectors);
    }

    private Matrix Padded(List<Vector<double>> columns, int count) =>
        Matrix.Build.Dense(mass.RowCount, count, (row, column) => column < columns.Count ? columns[column][row] : 0);

    private Matrix Free(Range nodes)
    {
        var (first, count) = nodes.GetOffsetAndLength(mass.RowCount);
        return Matrix.Build.Dense(mass.RowCount, count, (row, column) => row == first + column ? 1 : 0);
    }

    private Matrix Normalised(Matrix modes) =>
        Matrix.Build.DenseOfColumnVectors(modes.EnumerateColumns().Select(mode => mode / Math.Sqrt(mode * (mass * mode))));

    /// <summary>The free functions that A does not couple to those with a pressure, as modes of ∫φ′φ′ over ∫φφ.</summary>
    private IEnumerable<Vector<double>> Rest(Matrix free, Matrix driven, double theta)
    {
        var (size, taken) = (free.ColumnCount, driven.ColumnCount);
        if (size == taken)
            return [];
        var coupled = free.TransposeThisAndMultiply((mass + theta * stiffness) * driven).NormalizeColumns(2);
        var rest = free * coupled.QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full)
            .Q.SubMatrix(0, size, taken, size - taken);
        return (rest * Eigenvectors(rest.TransposeThisAndMultiply(stiffness * rest), rest.TransposeThisAndMultiply(mass * rest)))
            .EnumerateColumns();
    }

    /// <summary>Fills the mass and the stiffness, and gives C and D.</summary>
    private (Matrix Values, Matrix Slopes) Assemble(double[] sheets)
    {
        Matrix values = Matrix.Build.Dense(sheets.Length / 2 + 1, sheets.Length), slopes = values.Clone();
        for (var point = 0; point < 3 * (sheets.Length / 2); point++)
        {
            var (layer, q) = Math.DivRem(point, 3);
            var (height, z) = (sheets[2 * layer + 2] - sheets[2 * layer], LineShapes.Points[q]);
            for (var i = 0; i < 3; i++)
            {
                var value = LineShapes.Weights[q] * height * LineShapes.Values[3 * q + i];
                var slope = LineShapes.Weights[q] * LineShapes.Slopes[3 * q + i];
                for (var j = 0; j < 3; j++)
                {
                    mass[2 * layer + i, 2 * layer + j] += value * LineShapes.Values[3 * q + j];
                    stiffness[2 * layer + i, 2 * layer + j] += slope * LineShapes.Slopes[3 * q + j] / height;
                }
                for (var end = 0; end < 2; end++)
                {
                    values[layer + end, 2 * layer + i] += (end == 0 ? 1 - z : z) * value;
                    slopes[layer + end, 2 * layer + i] += (end == 0 ? 1 - z : z) * slope;
                }
            }
        }
        return (values, slopes);
    }
}
