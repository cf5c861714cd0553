using ParFsi.Analysis.Fitting;
using ParFsi.IO.Results;
using ParFsi.IO.Signals;

namespace ParFsi.Studies;

/// <summary>Coefficients from a measured motion and force. It needs no MPI.</summary>
public static class FitStudy
{
    public static FitResult Run(string path, FitSettings settings)
    {
        Validate(settings);
        return Fit(Read(path, settings.Format, settings), settings);
    }

    /// <summary>For signals that are already in memory.</summary>
    public static FitResult Run(Measurement record, FitSettings settings)
    {
        Validate(settings);
        if (settings.Amplitude is not null)
        {
            Require(record.Motion.Length == 0, $"{record.Source}: give a recorded motion or an amplitude, not both.");
            record = WithGivenMotion(record, settings);
        }
        var (times, motion, force) = (record.Times, record.Motion, record.Force);
        if (motion.Length != times.Length || force.Length != times.Length)
            throw new InputException($"{record.Source}: the time, the motion and the force must have as many samples each.");
        for (var i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i] + motion[i] + force[i]) || (i > 0 && times[i] <= times[i - 1]))
                throw new InputException($"{record.Source}: sample {i} must be finite, and later than the one before.");
        }
        return Fit(record, settings);
    }

    /// <summary>Writes <c>fit.json</c> in a folder, and touches nothing else there.</summary>
    /// <returns>The file's path.</returns>
    public static string Save(FitResult result, string folder, bool overwrite = false)
    {
        var path = Path.Combine(folder, FitJson.FileName);
        if (File.Exists(folder) || folder.Length == 0)
            throw new InputException($"'{folder}' is not a folder. Name one with -o.");
        if (File.Exists(path) && !overwrite)
            throw new InputException($"{path} already exists. Replace it with --overwrite, or name another folder with -o.");
        AtomicFile.Write(path, stream => JsonOutput.Write(stream, FitJson.Of(result)));
        return path;
    }

    private static FitResult Fit(Measurement record, FitSettings settings)
    {
        var format = settings.Format with { Sheet = settings.AirSheet ?? settings.Format.Sheet };
        return DirectMethod.Fit(record, settings.Air is null ? null : Read(settings.Air, format, settings), settings);
    }

    private static Measurement Read(string path, SignalFormat format, FitSettings settings) => settings.Amplitude is null
        ? SignalFile.Read(path, format)
        : WithGivenMotion(SignalFile.ReadForce(path, format), settings);

    private static Measurement WithGivenMotion(Measurement record, FitSettings settings)
    {
        var (amplitude, omega, phase) = (settings.Amplitude!.Value, Math.Tau * settings.Frequency!.Value, settings.Phase ?? 0);
        return record with
        {
            Motion = Array.ConvertAll(record.Times, time => amplitude * Math.Sin(omega * time + phase)),
            IsAcceleration = false,
        };
    }

    private static void Validate(FitSettings settings)
    {
        (string Option, double? Value)[] positive =
        [
            ("diameter", settings.Diameter), ("density", settings.Density), ("length", settings.Length),
            ("volume", settings.Volume), ("amplitude", settings.Amplitude),
            ("viscosity", settings.Viscosity), ("frequency", settings.Frequency),
        ];
        foreach (var (option, value) in positive)
            Require(value is null or (> 0 and < double.PositiveInfinity), $"--{option} must be a positive number, not {value}.");
        Require(settings.TubeMass is null or (>= 0 and < double.PositiveInfinity), "--tube-mass must be zero or more, in kg.");
        Require(double.IsFinite(settings.Delay), "--delay must be a number of seconds.");
        Require(double.IsFinite((settings.From ?? 0) + (settings.To ?? 0)), "--from and --to must be times in seconds.");
        Require(!(settings.From >= settings.To), "--from must be earlier than --to.");
        Require(settings.Confidence is > 0 and < 1, "--confidence must lie between 0 and 1, as 0.95 does.");
        Require(
            settings.TubeMass is null || settings.Air is null,
            "The record in air holds the tube's mass: give --air or --tube-mass, not both.");
        Require(
            settings.Format.DisplacementColumn is null || settings.Format.AccelerationColumn is null,
            "Give --displacement-column or --acceleration-column, not both.");
        Require(settings.Format.DecimalMark is null or '.' or ',', "--decimal must be point or comma.");
        Require(settings.AirSheet is null || settings.Air is not null, "--air-sheet needs --air, the workbook that holds it.");
        Require(settings.Phase is null || settings.Amplitude is not null, "--phase goes with --amplitude and --frequency.");
        if (settings.Amplitude is null)
            return;
        Require(settings.Frequency is not null, "--amplitude needs --frequency, the exact frequency of the motion in Hz.");
        Require(Math.Abs(settings.Phase ?? 0) < 7, "--phase is in radians, within a turn of 0: for a cosine it is 1.5707963.");
        Require(
            settings.Format is { DisplacementColumn: null, AccelerationColumn: null, MotionUnit: null, Body: null },
            "--amplitude gives the motion, in metres: leave out --body and the options for a column of motion.");
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new InputException(message);
    }
}
