using System.Globalization;
using ParFsi.IO.Signals;

namespace ParFsi.Cli.Commands;

internal static class FitCommand
{
    private static readonly (string Name, string Value, string Description)[] Valued =
    [
        ("diameter", "METRES", "The tube's diameter. Required."),
        ("length", "METRES", "The length of tube that bears the force. Required, unless the force is per metre."),
        ("density", "KG/M3", "The fluid's density. Required."),
        ("volume", "M3", "The reference volume, for a body that is not a tube."),
        ("viscosity", "M2/S", "The fluid's kinematic viscosity, to give the Stokes number."),
        ("tube-mass", "KG", "Subtract the inertia of the tube's own mass."),
        ("air", "FILE", "Subtract a record of the same motion made in air."),
        ("air-sheet", "NAME", "Its sheet, if that differs from --sheet."),
        ("delay", "SECONDS", "How much later the force is recorded than the motion."),
        ("from", "SECONDS", "The first time to use. By default, once the motion is steady."),
        ("to", "SECONDS", "The last time to use."),
        ("frequency", "HZ", "Roughly, if the motion's strongest line is not the one meant. With --amplitude, exactly."),
        ("amplitude", "METRES", "For a record of force alone, made with the motion A sin(2 pi F t + P): A."),
        ("phase", "RADIANS", "P of that motion. By default 0."),
        ("confidence", "LEVEL", "Of the intervals. By default 0.95."),
        ("sheet", "NAME", "A workbook's sheet, or its number from 1."),
        ("time-column", "NAME", "A column's name, or its number from 1."),
        ("displacement-column", "NAME", "Likewise."),
        ("acceleration-column", "NAME", "Likewise, in place of a displacement."),
        ("force-column", "NAME", "Likewise."),
        ("time-unit", "UNIT", "Such as ms, in place of the header's."),
        ("motion-unit", "UNIT", "Such as mm or g."),
        ("force-unit", "UNIT", "Such as kN or N/m."),
        ("decimal", "point|comma", "The decimal mark, where the file leaves it in doubt."),
        ("body", "NAME", "The moving body to take from a run's forces.csv."),
    ];

    private static readonly Option<bool> Reverse =
        Options.Switch("--reverse-force", "The record holds the opposite of the fluid's force.");
    private static readonly Option<bool> Skip = Options.Switch("--skip-bad-rows", "Leave out rows that lack a number.");

    public static Command Create()
    {
        Argument<string> signals = new("SIGNALS")
        {
            Description = "Time, motion and force: text such as CSV, a workbook, LabVIEW's .lvm, a Universal file or force.dat.",
        };
        var output = Options.Valued<string>("--output", "DIR", "Save the result as DIR/fit.json, for a report.", "-o");
        Command command = new("fit", "Find added mass and damping from a measured motion and force.") { signals };
        foreach (var (name, value, description) in Valued)
            command.Add(Options.Valued<string>($"--{name}", value, description));
        return command.With(Reverse, Skip, Options.Json, output, Options.Overwrite).Alone(parsed =>
        {
            var result = FitStudy.Run(parsed.GetRequiredValue(signals), Settings(parsed));
            var saved = parsed.GetValue(output) is { } folder
                ? FitStudy.Save(result, folder, parsed.GetValue(Options.Overwrite))
                : null;
            parsed.Show(() => FitJson.Of(result), () => FitView.Print(result, saved));
        });
    }

    private static FitSettings Settings(ParseResult parsed)
    {
        string? Text(string name) => parsed.GetValue<string>($"--{name}");
        double? Number(string name) =>
            Text(name) is not { } text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
            : throw new InputException($"--{name} {text}: write a number in SI units, with a decimal point and no unit.");
        double Required(string name, string what) => Number(name) ?? throw new InputException($"fit needs --{name}, {what}.");

        var settings = new FitSettings(
            Required("diameter", "the tube's diameter in metres"), Required("density", "the fluid's density in kg/m3"));
        return settings with
        {
            Length = Number("length"),
            Volume = Number("volume"),
            Viscosity = Number("viscosity"),
            Frequency = Number("frequency"),
            Amplitude = Number("amplitude"),
            Phase = Number("phase"),
            From = Number("from"),
            To = Number("to"),
            ReverseForce = parsed.GetValue(Reverse),
            Delay = Number("delay") ?? 0,
            TubeMass = Number("tube-mass"),
            Air = Text("air"),
            AirSheet = Text("air-sheet"),
            Confidence = Number("confidence") ?? settings.Confidence,
            Format = new()
            {
                Sheet = Text("sheet"),
                TimeColumn = Text("time-column"),
                DisplacementColumn = Text("displacement-column"),
                AccelerationColumn = Text("acceleration-column"),
                ForceColumn = Text("force-column"),
                TimeUnit = Text("time-unit"),
                MotionUnit = Text("motion-unit"),
                ForceUnit = Text("force-unit"),
                DecimalMark = Text("decimal")?.ToLowerInvariant() switch
                {
                    null => null,
                    "point" or "." => '.',
                    "comma" or "," => ',',
                    var other => throw new InputException($"--decimal {other}: write point or comma."),
                },
                SkipBadRows = parsed.GetValue(Skip),
                Body = Text("body"),
            },
        };
    }
}
