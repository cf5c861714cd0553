namespace ParFsi.Meshing;

/// <summary>Counts a plane mesh's cells without making them, along rays from the walls to halfway across the fluid.</summary>
internal static class CellEstimate
{
    // Equilateral ones, in a square of their edge: 4/√3.
    private const double TrianglesPerSquare = 2.31;

    public static double Of(PlaneDomain domain, SizeField sizing)
    {
        // Of very many tubes, a sample stands for the rest.
        var stride = 1 + domain.Tubes.Length / 1500;
        var rays = domain.IsAnnulus ? 1 : domain.Tubes.Length < 100 ? 47 : 7;
        var cells = domain.Enclosure.Sum(wall => Around(wall, domain.IsAnnulus ? 1 : 48, 0.5, domain, sizing));
        for (var tube = 0; tube < domain.Tubes.Length; tube += stride)
            cells += stride * Around(domain.Tubes[tube], rays, Golden.Fraction(tube), domain, sizing);
        return cells;
    }

    private static double Around(WallCurve wall, int rays, double offset, PlaneDomain domain, SizeField sizing)
    {
        var round = wall as RoundWall;
        var length = round?.Perimeter ?? 2 * Math.Abs(wall.Along(default));
        var (cells, columns, layers) = (0.0, 0.0, 0);
        for (var ray = 0; ray < rays; ray++)
        {
            var (along, height) = (length * (ray + offset) / rays, 0.0);
            if (domain.Nearest(wall.At(along)).Height < -PlaneDomain.Tolerance)
                continue;
            if (sizing.HasLayers(wall))
            {
                var stack = LayerStack.Of(sizing, wall, wall.At(along));
                columns += 1 / sizing.OnWall(wall, along);
                (layers, height) = (Math.Max(layers, Grading.Whole(stack.Count)), stack.Thickness);
            }
            for (var step = Step(height); domain.Nearest(wall.At(along, height + step / 2)).Wall == wall; step = Step(height))
            {
                var spread = round is null ? 1 : 1 + round.Side * (height + step / 2) / round.Radius;
                if (spread <= 0)
                    break;
                cells += TrianglesPerSquare * spread * step / Math.Pow(sizing.At(wall.At(along, height + step / 2)).Size, 2);
                height += step;
            }

            double Step(double y) => Math.Max(sizing.At(wall.At(along, y)).Size / 3, y / 8);
        }
        return (cells + 2 * columns * layers) * length / rays;
    }
}
