using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace ParFsi.Parallel;

// How the ranks agree on a failure, so that none is left waiting.
public sealed partial class Ranks
{
    private const string AgreedKey = "ParFsi.Agreed";
    private const double SecondsToMeet = 5;

    /// <summary>Whether every rank of some group is throwing this exception. Not collective.</summary>
    public static bool IsAgreed(Exception exception) => exception.Data.Contains(AgreedKey);

    /// <summary>
    /// Does work that makes no collective call. If it throws on any rank, every rank throws the exception of the lowest one.
    /// </summary>
    public void Together(Action work)
    {
        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception exception)
        {
            failure = exception;
        }
        Agree(failure);
    }

    /// <inheritdoc cref="Together(Action)"/>
    public T Together<T>(Func<T> work)
    {
        T result = default!;
        Together(() => { result = work(); });
        return result;
    }

    /// <summary>Does work on the root alone. If it throws, every rank does.</summary>
    public void OnRoot(Action work) => Together(IsRoot ? work : () => { });

    /// <summary>As <see cref="OnRoot(Action)"/>. The other ranks get the default value.</summary>
    public T? OnRoot<T>(Func<T> work) => Together(() => IsRoot ? work() : default);

    /// <summary>Returns if no rank gives a failure, and else throws the lowest rank's on all. Allocates only then.</summary>
    public void Agree(Exception? failure)
    {
        var first = (int)Min(failure is null ? Size : (long)Rank);
        if (first == Size)
            return;
        var type = Broadcast(failure?.GetType().AssemblyQualifiedName, first);
        var message = Broadcast(failure?.Message, first);
        var agreed = Rank == first ? failure! : Rebuild(Type.GetType(type), message);
        agreed.Data[AgreedKey] = true;
        ExceptionDispatchInfo.Throw(agreed);
    }

    /// <summary>
    /// For a failure in the middle of collective work. If the other ranks fail too, all throw as in <see cref="Agree"/>. If not,
    /// they wait for this one in a call that nothing can end, so it prints the failure and aborts the job.
    /// </summary>
    public void AgreeOrAbort(Exception failure)
    {
        if (Size > 1)
        {
            MpiRuntime.Check(MeetOrAbort(spare, SecondsToMeet,
                $"error: {failure.Message}\nRank {MpiRuntime.World.Rank}, on {Environment.MachineName}, met this error and "
                + "others did not, so the job is ended. A run can be resumed from its last checkpoint.\n"));
        }
        Agree(failure);
    }

    [LibraryImport(MpiRuntime.Adapter, EntryPoint = "parfsi_mpi_meet_or_abort", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int MeetOrAbort(int communicator, double seconds, string lastWords);

    private static Exception Rebuild(Type? type, string message) =>
        type?.GetConstructor([typeof(string), typeof(Exception)])?.Invoke([message, null]) as Exception
        ?? type?.GetConstructor([typeof(string)])?.Invoke([message]) as Exception
        ?? new InvalidOperationException(message);
}
