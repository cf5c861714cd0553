using ParFsi.Analysis.Fitting;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.IO.Signals;

namespace ParFsi.Studies;

/// <summary>Coefficients from a measured motion and force. It needs no MPI.</summary>
public static class FitStudy
{
    public static FitResult Run(string path, FitSettings settings)
    {
        Validate(settings);
        return Fit(SignalFile.Read(path, settings.Format), settings);
    }

    /// <summary>For signals that are already in memory.</summary>
    public static FitResult Run(Measurement record, FitSettings settings)
    {
        Validate(settings);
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
        AtomicFile.Write(path, stream => FitJson.Write(stream, result));
        return path;
    }

    private static FitResult Fit(Measurement record, FitSettings settings) =>
        DirectMethod.Fit(record, settings.Air is null ? null : SignalFile.Read(settings.Air, settings.Format), settings);

    private static void Validate(FitSettings settings)
    {
        (string Option, double? Value)[] positive =
        [
            ("diameter", settings.Diameter), ("density", settings.Density), ("length", settings.Length),
            ("volume", settings.Volume),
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
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new InputException(message);
    }
}
