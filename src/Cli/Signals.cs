using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ParFsi.Cli;

/// <summary>Turns SIGUSR1, SIGTERM and SIGINT into a request to stop with a checkpoint.</summary>
internal static partial class Signals
{
    private const int Interrupt = 2;

    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static readonly Stopwatch SinceInterrupt = new();
    private static volatile bool heeded;

    private static PosixSignal User1 => (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    /// <summary>To be called first of all, since SIGUSR1 ends a process that does not listen.</summary>
    public static void Listen()
    {
        // A script starts its background commands with SIGINT ignored, and .NET would leave it so.
        _ = SetDisposition(Interrupt, 0);
        foreach (var signal in (PosixSignal[])[User1, PosixSignal.SIGTERM, PosixSignal.SIGINT])
            Registrations.Add(PosixSignalRegistration.Create(signal, Receive));
    }

    /// <summary>Promises to watch the token. Until a command does, SIGTERM and SIGINT end the process as usual.</summary>
    public static CancellationToken Heed()
    {
        heeded = true;
        return Source.Token;
    }

    private static void Receive(PosixSignalContext context)
    {
        // A second Ctrl-C means "now". One that follows at once is only a launcher passing on the first.
        var insists = context.Signal == PosixSignal.SIGINT && SinceInterrupt.ElapsedMilliseconds > 500;
        if (context.Signal == PosixSignal.SIGINT)
            SinceInterrupt.Start();
        context.Cancel = context.Signal == User1 || (heeded && !insists);
        Source.Cancel();
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetDisposition(int signal, nint handler);
}
