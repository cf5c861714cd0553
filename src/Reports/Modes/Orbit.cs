namespace ParFsi.Reports.Modes;

/// <summary>The ellipse on which a body runs in a complex mode: Re((real + i imaginary) exp(iθ)), as θ rises with time.</summary>
internal readonly record struct Orbit(Vec3 Real, Vec3 Imaginary)
{
    private const int Steps = 24, Gap = 2;

    /// <summary>Its semi-major axis.</summary>
    public double Amplitude
    {
        get
        {
            var (real, imaginary) = (Real.Dot(Real), Imaginary.Dot(Imaginary));
            return Math.Sqrt((real + imaginary + double.Hypot(real - imaginary, 2 * Real.Dot(Imaginary))) / 2);
        }
    }

    /// <summary>It ends at θ = 0, and is a little short of a period, so that it shows the sense of the motion.</summary>
    public IEnumerable<Vec3> Path()
    {
        for (var step = Gap; step <= Steps; step++)
            yield return Math.Cos(Math.Tau * step / Steps) * Real - Math.Sin(Math.Tau * step / Steps) * Imaginary;
    }
}
