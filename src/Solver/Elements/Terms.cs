namespace ParFsi.Solver.Elements;

/// <summary>The weight of each term of the flow operator, which acts on the velocity and on p/ρ.</summary>
/// <param name="Mass">Of (v, w).</param>
/// <param name="Dilation">Of the part of the mass matrix that penalises div v, where there is one.</param>
/// <param name="Viscosity">Of ν(∇v, ∇w), with grad-div stabilisation.</param>
/// <param name="Pressure">Of −(p, div w) − (q, div v).</param>
internal readonly record struct Terms(double Mass = 0, double Dilation = 0, double Viscosity = 0, double Pressure = 0)
{
    /// <summary>Of convection by the relative velocity.</summary>
    public double Convection { get; init; }

    /// <summary>Whether test functions lean upstream, which makes every term unsymmetric.</summary>
    public bool Upwind { get; init; }

    /// <summary>Whether the input's velocities count as zero, and only the output's are wanted.</summary>
    public bool OnlyGradient { get; init; }

    /// <summary>Whether the input's pressures count as zero, and only the output's are wanted.</summary>
    public bool OnlyDivergence { get; init; }

    /// <summary>What multiplies an acceleration.</summary>
    public static Terms Inertia(double weight) => new(weight, weight);

    /// <summary>Symmetric.</summary>
    public static Terms Stokes(double inertia) => new(inertia, inertia, 1, 1);

    public static Terms NavierStokes(double inertia) => Stokes(inertia) with { Convection = 1, Upwind = true };
}
