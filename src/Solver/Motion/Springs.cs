namespace ParFsi.Solver.Motion;

/// <summary>
/// The equations of the bodies on springs, one for each direction in which one is free, over the fluid's density.
/// </summary>
public sealed class Springs
{
    private readonly (double Mass, double Damping, double Stiffness)[] constants;

    public Springs(Problem problem)
    {
        IReadOnlyList<int> everyAxis = problem.Case.Geometry is Spheres ? [0, 1, 2] : [0, 1];
        var freedoms = new List<(int, int)>();
        for (var boundary = 0; boundary < problem.Conditions.Count; boundary++)
        {
            foreach (var axis in problem.Conditions[boundary] is Spring spring ? spring.Directions ?? everyAxis : [])
                freedoms.Add((boundary, axis));
        }
        Freedoms = freedoms;
        constants = new (double, double, double)[freedoms.Count];
        Start = new double[freedoms.Count];
        for (var body = 0; body < freedoms.Count; body++)
        {
            var spring = (Spring)problem.Conditions[Freedoms[body].Boundary];
            var (mass, omega) = (spring.Mass / problem.Case.Fluid.Density, Math.Tau * spring.NaturalFrequency);
            constants[body] = (mass, 2 * spring.DampingRatio * mass * omega, mass * omega * omega);
            Start[body] = spring.InitialDisplacement[Freedoms[body].Axis];
        }
    }

    public IReadOnlyList<(int Boundary, int Axis)> Freedoms { get; }

    /// <summary>The displacements at t = 0.</summary>
    internal double[] Start { get; }

    internal Vec3 Displacement(int boundary, ReadOnlySpan<double> positions)
    {
        Vec3 sum = default;
        for (var body = 0; body < positions.Length; body++)
            sum += Freedoms[body].Boundary == boundary ? positions[body] * Vec3.Axis(Freedoms[body].Axis) : default;
        return sum;
    }

    /// <summary>
    /// The derivative of <see cref="Residual"/> by the velocity, if d/dt is <paramref name="inertia"/> times the new value.
    /// </summary>
    internal double Impedance(int body, double inertia) => Residual(body, 1 / inertia, 1, inertia);

    internal double Residual(int body, double position, double velocity, double acceleration) =>
        constants[body].Mass * acceleration + constants[body].Damping * velocity + constants[body].Stiffness * position;
}
