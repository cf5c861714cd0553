using ParFsi.Cases;
using ParFsi.IO.Signals;
using ParFsi.Studies;
using ParFsi.Tests.Analysis;

namespace ParFsi.Tests.Signals;

/// <summary>One record to write in any format: the motion A sin(Ωt), and the force of m = 1.33 and c = 0.049.</summary>
public abstract class Records : IDisposable
{
    protected const int Count = 400;
    protected const double Step = 1.0 / 800, Omega = Math.Tau * 20;

    private protected Scratch Scratch { get; } = new();

    protected static IEnumerable<double> Times => Enumerable.Range(0, Count).Select(row => row * Step);

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double X(double time) => Rig.Amplitude * Math.Sin(Omega * time);

    protected static double F(double time) => Rig.FluidMass * Omega * Omega * (Rig.Mass * X(time) - 0.049 * X(time + 0.25 / 20));

    /// <summary>Fits a file, which must give the true coefficients.</summary>
    protected static FitResult Fit(string path, FitSettings? settings = null)
    {
        var result = FitStudy.Run(path, settings ?? Rig.Settings);
        Near.Relative(Rig.Mass, result.Coefficient.Mass, 1e-5, "mass");
        Near.Relative(0.049, result.Coefficient.Damping, 1e-3, "damping");
        return result;
    }

    protected static FitSettings With(SignalFormat format) => Rig.Settings with { Format = format };

    protected static string Refusal(string path, FitSettings? settings = null) =>
        Assert.Throws<InputException>(() => FitStudy.Run(path, settings ?? Rig.Settings)).Message;

    /// <summary>A column of one of other people's files, with its title and unit.</summary>
    private protected static (Heading Heading, double[] Times, double[] Values) Foreign(string file, int column)
    {
        var table = SignalTable.Open(ForeignPath(file), new());
        var samples = table.Read(null, column);
        return (table.Headings[column], samples.Times, samples.Values[0]);
    }

    protected static string ForeignPath(string file)
    {
        var folder = Environment.GetEnvironmentVariable("PARFSI_RECORDS");
        Skip.If(string.IsNullOrEmpty(folder), "PARFSI_RECORDS names no folder of other people's records");
        return Path.Combine(folder, file);
    }

    /// <summary>Changes a few bytes, or cuts the file short. It must give a finite result, or be refused by name.</summary>
    protected void Damage(byte[] sound, FitSettings? settings = null)
    {
        var (random, noise) = (new Random(1), ",;\t \"\n\r.-eb0159#(:X\0"u8.ToArray());
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = sound[..(trial % 3 == 0 ? random.Next(1, trial % 2 == 0 ? 700 : sound.Length) : sound.Length)];
            for (var count = random.Next(1, 4); count > 0; count--)
            {
                var reach = random.Next(2) == 0 ? Math.Min(700, bytes.Length) : bytes.Length;
                bytes[random.Next(reach)] = noise[random.Next(noise.Length)];
            }
            File.WriteAllBytes(Scratch["damaged"], bytes);
            try
            {
                var found = FitStudy.Run(Scratch["damaged"], settings ?? Rig.Settings).Coefficient;
                Assert.True(double.IsFinite(found.Mass + found.Damping), $"trial {trial}");
            }
            catch (InputException refusal)
            {
                Assert.Contains("damaged", refusal.Message);
            }
        }
    }
}
