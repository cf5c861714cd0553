namespace ParFsi.Solver.Turbulence;

/// <summary>
/// The model in its negative form, without the trip terms (Allmaras, Johnson and Spalart, ICCFD7-1902, 2012):
/// Dν̃/Dt = q ν̃ + (∇·(μ∇ν̃) + c_b2 |∇ν̃|²)/σ. A ν̃ below zero gives no eddy viscosity, and decays.
/// </summary>
/// <param name="nu">The fluid's own kinematic viscosity.</param>
internal readonly struct SpalartAllmaras(double nu)
{
    public const double Sigma = 2.0 / 3, Cb2 = 0.622, Kappa = 0.41;

    private const double Cb1 = 0.1355, Cw1 = Cb1 / (Kappa * Kappa) + (1 + Cb2) / Sigma, Cw2 = 0.3, Cw3Sixth = 64;
    private const double Cv1Cubed = 7.1 * 7.1 * 7.1, Cv2 = 0.7, Cv3 = 0.9, Ct3 = 1.2, Cn1 = 16, MostR = 10;

    /// <summary>ν_t.</summary>
    public double EddyViscosity(double eddies) => eddies > 0 ? eddies * Fv1(eddies / nu) : 0;

    /// <summary>μ.</summary>
    public double Diffusivity(double eddies) =>
        nu + eddies * (eddies < 0 && Cube(eddies / nu) is var cube ? (Cn1 + cube) / (Cn1 - cube) : 1);

    /// <summary>q: the production less the destruction, over ν̃.</summary>
    /// <param name="vorticity">Its magnitude.</param>
    /// <param name="distance">To the nearest wall.</param>
    public double Growth(double eddies, double vorticity, double distance)
    {
        var near = eddies / (distance * distance);
        if (eddies < 0)
            return Cb1 * (1 - Ct3) * vorticity + Cw1 * near;
        var chi = eddies / nu;
        var added = near / (Kappa * Kappa) * (1 - chi / (1 + chi * Fv1(chi)));
        var strain = vorticity + (added >= -Cv2 * vorticity
            ? added
            : vorticity * (Cv2 * Cv2 * vorticity + Cv3 * added) / ((Cv3 - 2 * Cv2) * vorticity - added));
        var r = near < MostR * Kappa * Kappa * strain ? near / (Kappa * Kappa * strain) : MostR;
        var g = r + Cw2 * (Cube(r * r) - r);
        return Cb1 * strain - Cw1 * g * Math.Cbrt(Math.Sqrt((1 + Cw3Sixth) / (Cube(g * g) + Cw3Sixth))) * near;
    }

    private static double Fv1(double chi) => Cube(chi) / (Cube(chi) + Cv1Cubed);

    private static double Cube(double x) => x * x * x;
}
