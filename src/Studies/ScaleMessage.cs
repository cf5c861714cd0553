using ParFsi.Cases;
using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>Tells the other ranks the scales that the root found on the whole mesh. NaN stands for no value.</summary>
internal static class ScaleMessage
{
    /// <summary>Collective. Only the root gives a case.</summary>
    public static (Scales Scales, FlowScales Flow, IReadOnlyList<Tube> Bodies) Share(Ranks ranks, MeshedCase? meshed)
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
        };
        var inflow = new InflowScale(Next(), new(Next(), Next(), Next()), Next(), Next() > 0);
        var motion = ranks.BroadcastAll(meshed?.Flow.Motion.Keys)
            .ToDictionary(name => name, _ => new MotionScale(Next(), Next(), Next()));
        var names = ranks.BroadcastAll(meshed?.Bodies.Select(body => body.Name));
        var bodies = Array.ConvertAll(names, name => new Tube(name, new(Next(), Next(), Next()), Next()));
        return (scales, new(motion, double.IsNaN(inflow.Speed) ? null : inflow), bodies);
    }

    private static IEnumerable<double?> Numbers(MeshedCase meshed)
    {
        var (scales, inflow) = (meshed.Scales, meshed.Flow.Inflow);
        return
        [
            scales.Density, scales.Diameter, scales.Volume,
            scales.Velocity, scales.Stokes, scales.KeuleganCarpenter, scales.Reynolds,
            inflow?.Speed, inflow?.Direction.X, inflow?.Direction.Y, inflow?.Direction.Z, inflow?.Frequency,
            inflow is { IsTransient: true } ? 1 : 0,
            .. meshed.Flow.Motion.Values.SelectMany(wall => new double?[] { wall.Amplitude, wall.Speed, wall.Frequency }),
            .. meshed.Bodies.SelectMany(body => new double?[] { body.Centre.X, body.Centre.Y, body.Centre.Z, body.Diameter }),
        ];
    }
}
