using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>Tells the other ranks the scales that the root found on the whole mesh. NaN stands for no value.</summary>
internal static class ScaleMessage
{
    /// <summary>Collective. Only the root gives a case.</summary>
    public static (Scales Scales, FlowScales Flow, IReadOnlyList<Tube> Bodies) Share(
        Ranks ranks, MeshedCase? meshed, IReadOnlyList<string> boundaries)
    {
        if (ranks.Size == 1)
            return (meshed!.Scales, meshed.Flow, meshed.Bodies);
        var numbers = new Queue<double>(
            ranks.Broadcast(meshed is null ? null : Numbers(meshed).Select(value => value ?? double.NaN).ToArray()));
        double Next() => numbers.Dequeue();
        double? Optional() => Next() is var value && double.IsNaN(value) ? null : value;

        var scales = new Scales(Next(), Next(), Next())
        {
            Velocity = Optional(),
            Stokes = Optional(),
            KeuleganCarpenter = Optional(),
            Reynolds = Optional(),
            GapReynolds = Optional(),
            HydraulicReynolds = Optional(),
            FrontalArea = Optional(),
        };
        var names = ranks.BroadcastAll(meshed?.Bodies.Select(body => body.Name));
        var bodies = Array.ConvertAll(names, name => new Tube(name, new(Next(), Next(), Next()), Next()));
        return (scales, FlowScales.FromNumbers(boundaries, ranks.Broadcast(meshed?.Flow.ToNumbers(boundaries))), bodies);
    }

    private static IEnumerable<double?> Numbers(MeshedCase meshed)
    {
        var scales = meshed.Scales;
        return
        [
            scales.Density, scales.Diameter, scales.Volume,
            scales.Velocity, scales.Stokes, scales.KeuleganCarpenter, scales.Reynolds,
            scales.GapReynolds, scales.HydraulicReynolds, scales.FrontalArea,
            .. meshed.Bodies.SelectMany(body => new double?[] { body.Centre.X, body.Centre.Y, body.Centre.Z, body.Diameter }),
        ];
    }
}
