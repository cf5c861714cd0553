using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Analysis;

/// <summary>Exact added mass and damping matrices are symmetric and positive: how far computed ones are from that.</summary>
public static class MatrixChecks
{
    /// <summary>A matrix of zeros, as the inviscid damping is, gets zeros.</summary>
    public static MatrixCheck Of(double? frequency, double[,] mass, double[,] damping)
    {
        var (m, c) = (CreateMatrix.DenseOfArray(mass), CreateMatrix.DenseOfArray(damping));
        return new(frequency, Asymmetry(m), Asymmetry(c), LeastEigenvalue(m), LeastEigenvalue(c));
    }

    private static double Asymmetry(Matrix<double> matrix) => Share(Largest(matrix - matrix.Transpose()), Largest(matrix));

    // The work done by a motion depends on the symmetric part alone.
    private static double LeastEigenvalue(Matrix<double> matrix)
    {
        var values = (matrix + matrix.Transpose()).Evd(Symmetricity.Symmetric).EigenValues.Real();
        return Share(values.Minimum(), values.AbsoluteMaximum());
    }

    private static double Largest(Matrix<double> matrix) => matrix.Enumerate().Max(Math.Abs);

    private static double Share(double part, double whole) => whole == 0 ? 0 : part / whole;
}
