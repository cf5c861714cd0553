using ParFsi.Cases;
using ParFsi.Studies;

namespace ParFsi.Tests.Turbulence;

internal static class TurbulentCases
{
    /// <summary>Case 2DZP of NASA's Turbulence Modeling Resource. The wall <c>plate_2</c> is 0.1 long, around x = 0.97.</summary>
    public static Case Plate(Scratch scratch, params string[] settings)
    {
        scratch.Write("plate.geo", """
            x[] = {-0.33333, 0, 0.92, 1.02, 2, 2, -0.33333};
            For k In {1:7}
              Point(k) = {x[k - 1], k > 5, 0};
            EndFor
            For k In {1:7}
              Line(k) = {k, k % 7 + 1};
            EndFor
            Curve Loop(1) = {1:7};
            Plane Surface(1) = {1};
            Physical Surface("fluid") = {1};
            Physical Curve("mirror") = {1};
            For k In {1:3}
              Physical Curve(Sprintf("plate_%g", k)) = {k + 1};
            EndFor
            Physical Curve("outlet") = {5, 6};
            Physical Curve("inlet") = {7};
            """);
        return CaseFile.Load(scratch.Write("plate.toml", """
            fluid = { density = 1.0, kinematic_viscosity = 2e-7 }
            geometry = { shape = "file", path = "plate.geo" }
            time.steady = true
            boundary.inlet = { type = "inflow", velocity = [1, 0] }
            boundary.outlet.type = "outflow"
            boundary.mirror.type = "slip"
            mesh.remesh = true
            method.turbulence = "spalart-allmaras"
            """), settings);
    }

    /// <summary>c_f of that plate at x = 0.97.</summary>
    public static double Friction(this Summary plate) => plate.Forces["plate_2"].Last[0] / 0.1 / 0.5;

    /// <summary>
    /// The steady flow of water through tubes of 20 mm, between slip walls at half a pitch or walls with half tubes.
    /// </summary>
    public static Case Bundle(BundlePattern pattern, double pitchRatio, double gapReynolds, int columns, int rows, bool halfTubes)
    {
        var bundle = new Bundle(pattern, 0.02, 0.02 * pitchRatio, columns, rows)
        {
            HalfTubes = halfTubes,
            SideMargin = halfTubes ? null : 0.01 * pitchRatio,
        };
        var inflow = gapReynolds * 1e-6 / 0.02 * (1 - 1 / pitchRatio);
        return new(new(1000, 1e-6), bundle)
        {
            Method = new() { Turbulence = TurbulenceModel.SpalartAllmaras },
            Time = new() { Steady = true },
            Boundaries =
            [
                new("bottom", new Inflow([Formula.Constant(0), Formula.Constant(inflow)])), new("top", new Outflow()),
                new("sides", halfTubes ? new Wall() : new Slip()),
            ],
        };
    }
}
