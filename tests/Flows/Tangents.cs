using ParFsi.Solver.Equations;

namespace ParFsi.Tests.Flows;

internal static class Tangents
{
    /// <summary>The change of the steady residual along a direction: by central differences, and by the tangent.</summary>
    /// <param name="noise">Gives a random vector of the unknowns.</param>
    public static (double[] Slopes, double[] Product) Of(FlowEquations equations, Func<double[]> noise)
    {
        var (state, change, product) = (noise(), noise(), noise());
        double[] Residual(double step)
        {
            var (moved, residual) = (state.Zip(change, (x, dx) => x + step * dx).ToArray(), noise());
            equations.Convect(moved, moved, 0, []);
            equations.Jacobian.Apply(moved, residual);
            return residual;
        }
        equations.Move(equations.Points);
        var slopes = Residual(1e-6).Zip(Residual(-1e-6), (ahead, behind) => (ahead - behind) / 2e-6).ToArray();
        equations.Linearise(state);
        equations.Tangent.Apply(change, product);
        return (slopes, product);
    }
}
