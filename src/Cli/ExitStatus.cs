namespace ParFsi.Cli;

internal enum ExitStatus
{
    Done = 0,
    Failed = 1,
    BadInput = 2,

    /// <summary>Stopped early, with a checkpoint to resume from. It is EX_TEMPFAIL of sysexits.h.</summary>
    Interrupted = 75,
}
