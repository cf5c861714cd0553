namespace ParFsi.IO.Previews;

/// <summary>Chooses the views of a snapshot, and paints them.</summary>
public sealed class Painter
{
    private const int Shades = 8;
    private const uint EdgeColour = 0x26313d;
    private const string PressureAxis = "pressure (Pa)";

    private static readonly uint[] RankColours =
        [0xd3e6f7, 0xfbdcbd, 0xcdecd0, 0xf6d0e0, 0xfaf0b5, 0xdcd3f2, 0xc2eeea, 0xf5c6bd, 0xe2edb9, 0xe6d9c6, 0xbccdf2];

    private readonly Scene scene;
    private readonly Snapshot snapshot;
    private readonly Raster raster;
    private readonly Preview preview;
    private double? meanPressure;

    private Painter(Snapshot snapshot, Scene scene) =>
        (this.snapshot, this.scene, raster, preview) = (snapshot, scene, new(snapshot), new(scene.Instant));

    [Flags]
    private enum Subjects { Pressure = 1, Speed = 2, Vorticity = 4, Mesh = 8, All = 15, Exact = 16 }

    /// <summary>Collective. Only the root's result has pictures.</summary>
    public static Preview Paint(Snapshot snapshot, Scene scene)
    {
        var painter = new Painter(snapshot, scene);
        painter.PaintViews();
        return painter.preview;
    }

    private void PaintViews()
    {
        var (low, high) = Bounds();
        var size = high - low;
        // Just off the middle, where a symmetric mesh has faces in the plane.
        var middle = low + 0.500001 * size;
        Region Whole(int normal)
        {
            // A cut goes through the body, but a tube's centre says nothing of z.
            var through = normal < 2 && scene.Body is { } cut ? Onto(middle, normal, cut.Centre + 1e-6 * size) : middle;
            var region = new Region(normal, through, 1, 1);
            return region with { Width = 1.02 * size[region.Across], Height = 1.02 * size[region.Up] };
        }

        var whole = Whole(scene.Normal);
        PaintView("", whole, Subjects.All | Subjects.Exact);
        var toWall = scene is { Body: { } focus, IsRound: false } ? ToWall(focus) : (scene.Body?.Diameter ?? 0) / 2;
        if (scene.Lengthwise is { } lengthwise)
            PaintView(", lengthwise", Whole(lengthwise), Subjects.Pressure | Subjects.Speed);
        if (scene.Body is not { } body)
            return;

        var longest = Math.Max(whole.Width, whole.Height);
        var near = (scene.HasWake ? 8 : 3.5) * body.Diameter;
        var downstream = scene.HasWake ? Downstream() : default;
        if (near < 0.6 * longest)
            PaintView($" near {body.Name}", Within(whole, body.Centre + 2.5 * body.Diameter * downstream, near), Subjects.All);
        var layer = 16 * scene.Layer;
        if (layer > 0 && layer < 0.3 * Math.Min(near, longest))
        {
            var centre = body.Centre + (toWall + 0.3 * layer) * scene.Side;
            PaintView($" at the wall of {body.Name}", Within(whole, centre, layer), Subjects.Vorticity | Subjects.Mesh);
        }
    }

    /// <summary>From a body's centre to its wall: its radius, unless the view just painted shows that it is not round.</summary>
    private double ToWall(Tube body)
    {
        var (found, pixelSize) = (double.PositiveInfinity, (raster.PointAt(raster.Width + 1) - raster.PointAt(0)).Length);
        for (var pixel = 0; pixel < raster.Width * raster.Height; pixel++)
        {
            var offset = Onto(raster.PointAt(pixel), scene.Normal, body.Centre) - body.Centre;
            var along = offset.Dot(scene.Side);
            if (along > 0 && along < found && Pixels.InFluid(raster.Mesh[pixel]) && offset.Cross(scene.Side).Length < pixelSize)
                found = along;
        }
        return double.IsFinite(found) && Math.Abs(found - body.Diameter / 2) > 2 * pixelSize ? found : body.Diameter / 2;
    }

    private static Vec3 Onto(Vec3 point, int normal, Vec3 plane) => point + (plane[normal] - point[normal]) * Vec3.Axis(normal);

    /// <summary>A square about a point, moved and cut so that it stays inside the whole.</summary>
    private static Region Within(Region whole, Vec3 centre, double side)
    {
        var (width, height) = (Math.Min(side, whole.Width), Math.Min(side, whole.Height));
        Vec3 Shift(int axis, double slack) =>
            Math.Clamp(centre[axis] - whole.Centre[axis], -slack / 2, slack / 2) * Vec3.Axis(axis);
        var shift = Shift(whole.Across, whole.Width - width) + Shift(whole.Up, whole.Height - height);
        return new(whole.Normal, whole.Centre + shift, width, height);
    }

    /// <summary>The direction of the sum of the nodes' velocities, or zero.</summary>
    private Vec3 Downstream()
    {
        var sum = new double[3];
        if (snapshot.Fields.FirstOrDefault(field => field.Name == "velocity") is { } velocity)
        {
            for (var i = 0; i < snapshot.Nodes.Owned * velocity.Components; i++)
                sum[i % velocity.Components] += velocity.Values[i];
        }
        snapshot.Nodes.Ranks.Sum(sum);
        return Vec3.At(sum, 0, 3) is { Length: > 0 and < double.PositiveInfinity } flow ? flow.Unit() : default;
    }

    private (Vec3 Low, Vec3 High) Bounds()
    {
        // The lower ends are negated, so that one reduction finds all six.
        var (low, high) = Meshing.Bounds.Of(snapshot.Points, snapshot.Dimension);
        double[] ends = [-low.X, -low.Y, -low.Z, high.X, high.Y, high.Z];
        snapshot.Nodes.Ranks.Max(ends);
        return (-Vec3.At(ends, 0, 3), Vec3.At(ends, 1, 3));
    }

    private void PaintView(string place, Region region, Subjects subjects)
    {
        raster.Sample(region);
        snapshot.Nodes.Ranks.OnRoot(() => PaintSubjects(new(place, region, snapshot.Dimension), subjects));
    }

    private void PaintSubjects(View view, Subjects subjects)
    {
        if (subjects.HasFlag(Subjects.Pressure) && !raster.Pressure.IsEmpty)
            PaintPressure(view, subjects.HasFlag(Subjects.Exact) ? scene.ExactPressure : null);
        if (subjects.HasFlag(Subjects.Speed) && !raster.Speed.IsEmpty && !scene.IsStill)
            Add(view, "Speed", "", raster.Speed, ColourScale.UpTo(Pixels.Peak(raster.Speed)), "speed (m/s)");
        if (subjects.HasFlag(Subjects.Speed) && raster.EddyViscosity is { IsEmpty: false } eddies)
            Add(view, "Eddy viscosity", "", eddies, ColourScale.UpTo(Pixels.Peak(eddies)), "eddy viscosity (m²/s)");
        if (subjects.HasFlag(Subjects.Vorticity) && !raster.Vorticity.IsEmpty)
        {
            // The walls' vorticity would leave that of a wake colourless.
            var peak = Pixels.Peak(raster.Vorticity);
            var bulk = Pixels.Bulk(raster.Vorticity, peak);
            var note = bulk < 0.7 * peak ? $"Colours are clipped: it reaches {Number.With(peak, "s⁻¹", 3)} in size." : "";
            Add(view, "Vorticity", note, raster.Vorticity, ColourScale.Around(note == "" ? peak : bulk),
                $"vorticity about {Vec3.AxisName(view.Region.Normal)} (s⁻¹)");
        }
        if (subjects.HasFlag(Subjects.Mesh))
            PaintMesh(view);
    }

    private void PaintPressure(View view, Func<Vec3, double>? exact)
    {
        var computed = raster.Pressure;
        Pixels.Subtract(computed, meanPressure ??= scene.IsClosed ? Pixels.Mean(computed) : 0);
        var (scale, note) = (ColourScale.Around(Pixels.Peak(computed)), scene.IsClosed ? "About its mean." : "");
        Add(view, "Pressure", note, computed, scale, PressureAxis);
        if (exact is null)
            return;

        var theory = new double[computed.Length];
        for (var pixel = 0; pixel < theory.Length; pixel++)
            theory[pixel] = Pixels.InFluid(computed[pixel]) ? exact(raster.PointAt(pixel)) : double.NaN;
        Pixels.Subtract(theory, Pixels.Mean(theory));
        for (var pixel = 0; pixel < theory.Length; pixel++)
            computed[pixel] -= theory[pixel];
        var difference = Number.Percent(Pixels.Peak(computed) / Pixels.Peak(theory));
        note = $"For vanishing amplitude, in the same colours. The two differ by at most {difference} of its peak.";
        Add(view, "Exact linear pressure", note, theory, scale, PressureAxis);
    }

    private void PaintMesh(View view)
    {
        var palette = new uint[RankColours.Length * Shades + 1];
        for (var i = 0; i < palette.Length - 1; i++)
            palette[i] = ColourScale.Mix(RankColours[i / Shades], EdgeColour, i % Shades * 0.11);
        palette[^1] = 0xffffff;

        var mesh = raster.Mesh;
        var pixels = new byte[mesh.Length];
        var outside = palette.Length - 1;
        for (var i = 0; i < pixels.Length; i++)
            pixels[i] = (byte)(Pixels.InFluid(mesh[i]) ? (int)(mesh[i] * Shades) % outside : outside);
        var ranks = snapshot.Nodes.Ranks.Size;
        var note = ranks == 1 ? ""
            : ranks <= RankColours.Length ? "One colour for each rank."
            : $"Coloured by rank, in a cycle of {RankColours.Length}.";
        preview.Pictures.Add(view.Picture("Mesh", note, null, "", Png.Encode(pixels, raster.Width, palette)));
    }

    private void Add(View view, string subject, string note, ReadOnlySpan<double> values, ColourScale scale, string quantity) =>
        preview.Pictures.Add(view.Picture(subject, note, scale, quantity, scale.Paint(values, raster.Width)));

    private sealed record View(string Place, Region Region, int Dimension)
    {
        public Picture Picture(string subject, string note, ColourScale? scale, string quantity, byte[] png)
        {
            var level = Math.Round(Region.Centre[Region.Normal] / Region.Width, 4) * Region.Width;
            var cut = Dimension == 3 ? $" Cut at {Vec3.AxisName(Region.Normal)} = {Number.With(level, "m", 3)}." : "";
            var stretch = Region.Aspect == Region.Height / Region.Width ? "" : " The axes have different scales.";
            return new(subject + Place, (note + cut + stretch).Trim(), Region, scale, quantity, png);
        }
    }
}
