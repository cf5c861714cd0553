using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>
/// The fluid's complex mass ρV (m − i c) for a motion exp(st), interpolated between the frequencies at which it is known.
/// It is nearly linear in 1/√s, the thickness of the wall layers, and a polynomial in that continues it to damped motions.
/// Each frequency gives two nodes, since a real flow has the conjugate mass at the conjugate s.
/// </summary>
internal sealed class FluidInertia(double fluidMass, Func<double, (double[,] Mass, double[,] Damping)> coefficients)
{
    // As a ratio of frequencies. Only a mode that is damped almost critically lies further below them.
    private const double MostExtrapolation = 1.1;

    private readonly List<Complex> nodes = [];

    /// <summary>In Hz.</summary>
    public List<double> Frequencies { get; } = [];

    /// <summary>The complex mass at each node.</summary>
    public List<Matrix<Complex>> Values { get; } = [];

    public void Sample(double frequency)
    {
        var (mass, damping) = coefficients(frequency);
        var size = mass.GetLength(0);
        var value = CreateMatrix.Dense(size, size, (i, j) => fluidMass * new Complex(mass[i, j], -damping[i, j]));
        var node = 1 / Complex.Sqrt(new(0, Math.Tau * frequency));
        Frequencies.Add(frequency);
        nodes.AddRange(node, Complex.Conjugate(node));
        Values.AddRange(value, value.Conjugate());
    }

    /// <summary>Lagrange's weight of each of <see cref="Values"/>.</summary>
    public Complex[] Weights(Complex s)
    {
        var layer = 1 / Complex.Sqrt(s);
        return
        [
            .. nodes.Select(node => nodes.Where(other => other != node)
                .Aggregate(Complex.One, (weight, other) => weight * (layer - other) / (node - other))),
        ];
    }

    public Matrix<Complex> At(Complex s) => Weights(s).Zip(Values, (weight, value) => weight * value).Aggregate((a, b) => a + b);

    /// <summary>The dimensionless m − i c of a shape, at a frequency in Hz. Null far outside those that are known.</summary>
    public Complex? Of(MathNet.Numerics.LinearAlgebra.Vector<Complex> shape, double frequency) =>
        frequency < Frequencies.Min() / MostExtrapolation || frequency > Frequencies.Max() * MostExtrapolation
            ? null
            : Weights(new(0, Math.Tau * frequency))
                .Zip(Values, (weight, value) => weight * shape.ConjugateDotProduct(value * shape)).Aggregate(Complex.Add)
                / (fluidMass * shape.ConjugateDotProduct(shape));
}
