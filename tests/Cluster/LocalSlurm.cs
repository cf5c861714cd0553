using System.Diagnostics;

namespace ParFsi.Tests.Cluster;

/// <summary>A real SLURM on localhost. It lasts until its standard input closes, so it cannot outlive the tests.</summary>
public sealed class LocalSlurm : IDisposable
{
    private readonly Process script;

    public LocalSlurm()
    {
        var path = Path.Combine(Command.Repository, "scripts", "local-slurm.sh");
        script = Process.Start(new ProcessStartInfo(path, ["sh", "-c", "echo $SLURM_CONF; cat"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Configuration = script.StandardOutput.ReadLine() ?? throw new InvalidOperationException(script.StandardError.ReadToEnd());
    }

    public string Configuration { get; }

    public void Dispose()
    {
        script.StandardInput.Close();
        script.WaitForExit();
        script.Dispose();
    }
}
