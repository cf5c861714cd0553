namespace ParFsi.Solver.Equations;

/// <summary>
/// The coefficients of an operator in M, S and C, so that a sum such as s M + J costs one pass over the cells. Each
/// <see cref="Term"/> adds to whichever of those it belongs: new physics is a new term, not a new weight.
/// </summary>
/// <param name="Mass">Of (v, w).</param>
/// <param name="DivergencePenalty">Of the part of the mass matrix that penalises div v, where there is one.</param>
/// <param name="Viscosity">Of ν(∇v, ∇w), with grad-div stabilisation.</param>
/// <param name="Pressure">Of −(p, div w) − (q, div v).</param>
/// <param name="Convection">Of (a·∇v, w), with a the velocity relative to the mesh.</param>
/// <param name="Newton">Of the derivatives of a and of any eddy viscosity, at the state that was last linearised about.</param>
/// <param name="PseudoMass">Of (r v, w), with r a local rate.</param>
/// <param name="Supg">Whether the test functions are those of SUPG stabilisation, which makes every term unsymmetric.</param>
internal readonly record struct Weights(
    double Mass = 0, double DivergencePenalty = 0, double Viscosity = 0, double Pressure = 0, double Convection = 0,
    double Newton = 0, double PseudoMass = 0, bool Supg = false)
{
    /// <summary>Whether the input's velocities count as zero, and only the output's are wanted.</summary>
    public bool OnlyGradient { get; init; }

    /// <summary>Whether the input's pressures count as zero, and only the output's are wanted.</summary>
    public bool OnlyDivergence { get; init; }

    /// <summary>These plus s times the others.</summary>
    public Weights Plus(double s, Weights other) => new(
        Mass + s * other.Mass, DivergencePenalty + s * other.DivergencePenalty, Viscosity + s * other.Viscosity,
        Pressure + s * other.Pressure, Convection + s * other.Convection, Newton + s * other.Newton,
        PseudoMass + s * other.PseudoMass, Supg || other.Supg);
}
