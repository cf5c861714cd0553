using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>
/// The real modes of a structure with the fluid's added mass at one frequency, from the lowest up. They cost a fraction of the
/// complex ones, and tell which of those are wanted and whether the beams have dry modes enough.
/// </summary>
internal sealed class UndampedModes
{
    private readonly Structure structure;
    private readonly double[] stiffness;

    /// <param name="structure">Its stiffness must be diagonal.</param>
    /// <param name="frequency">In Hz.</param>
    public UndampedModes(Structure structure, FluidInertia fluid, double frequency)
    {
        (this.structure, stiffness) = (structure, [.. structure.Diagonal.Select(entry => entry.Stiffness)]);
        var (size, added) = (structure.Count, fluid.Sum(fluid.Weights(new(0, Math.Tau * frequency))));
        foreach (var entry in structure.Entries)
            added[entry.Row, entry.Column] += entry.Mass;

        // K^(−½) M K^(−½) has the eigenvalues 1/ω².
        var scales = Array.ConvertAll(stiffness, value => 1 / Math.Sqrt(value));
        var (values, vectors) = Dense.Eigenvectors(
            CreateMatrix.Dense<double>(size, size, (i, j) => scales[i] * scales[j] * (added.At(i, j) + added.At(j, i)).Real / 2));
        if (!(values[0] > 0))
            throw new SimulationException(
                "the added mass is not positive, so the wet modes cannot be found: raise refinement in [mesh]");
        Frequencies = [.. values.Reverse().Select(value => 1 / Math.Sqrt(value) / Math.Tau)];
        Shapes = CreateMatrix.Dense<double>(size, size, (i, mode) => scales[i] * vectors.At(i, size - 1 - mode));
        Reported = Choose(Enumerable.Range(0, size), (i, mode) => Math.Pow(Shapes.At(i, mode), 2));
    }

    public double[] Frequencies { get; }

    /// <summary>One in each column, of unit stiffness.</summary>
    public Matrix<double> Shapes { get; }

    /// <summary>The places of those that are wanted.</summary>
    public int[] Reported { get; }

    /// <summary>The largest <see cref="Structure.Truncation"/> of a wanted mode.</summary>
    public double Truncation() => structure.Truncation(Reported, (i, mode) => Math.Pow(Shapes.At(i, mode), 2));

    /// <summary>
    /// Of some modes, one for each reported coordinate: those with the least of their strain energy in the others.
    /// </summary>
    /// <param name="square">Of a coordinate's amplitude in a mode.</param>
    public int[] Choose(IEnumerable<int> modes, Func<int, int, double> square)
    {
        double Share(int mode)
        {
            var (auxiliary, all) = (0.0, 0.0);
            for (var i = 0; i < stiffness.Length; i++)
            {
                var energy = stiffness[i] * square(i, mode);
                (auxiliary, all) = (structure.IsAuxiliary[i] ? auxiliary + energy : auxiliary, all + energy);
            }
            return auxiliary / all;
        }
        return [.. modes.OrderBy(Share).Take(structure.IsAuxiliary.Count(isAuxiliary => !isAuxiliary)).Order()];
    }
}
