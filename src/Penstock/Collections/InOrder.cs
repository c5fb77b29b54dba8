using System.Runtime.ExceptionServices;

namespace Penstock.Collections;

/// <summary>One thread's share of a long job, which it does a part at a time.</summary>
internal interface IPartWorker
{
    /// <summary>Takes the next part, on one thread at a time. False if none is left.</summary>
    bool TryTake(out bool isLast);

    /// <summary>Runs beside other workers, so it changes nothing that they share.</summary>
    void Prepare();

    /// <summary>Runs on one thread at a time, in the order in which the parts were taken.</summary>
    void Finish();

    /// <summary>Runs between two parts, when it holds up no other worker. It must not throw.</summary>
    void GetAhead()
    {
    }
}

/// <summary>
/// Does a job on several threads with the effects that one would have. Whatever a part throws is thrown in that part's
/// turn, and no later part is finished. A job of one part starts no thread.
/// </summary>
internal sealed class InOrder
{
    // Taking and finishing are serial, so more would only wait.
    private const int MostThreads = 8;
    private const int SpinsBeforeSleep = 200;

    private readonly Func<IPartWorker> newWorker;
    private readonly List<Thread> helpers = [];
    private readonly object taking = new();
    private readonly object finishing = new();
    private int helpersLeft;
    private long taken;
    private long finished;
    private bool isSpent;
    private volatile ExceptionDispatchInfo? fault;

    private InOrder(int threads, Func<IPartWorker> newWorker) =>
        (helpersLeft, this.newWorker) = (threads - 1, newWorker);

    public static void Run(int threads, Func<IPartWorker> newWorker)
    {
        var job = new InOrder(Math.Min(threads, MostThreads), newWorker);
        job.Work(newWorker());
        lock (job.taking)
            job.isSpent = true;
        job.helpers.ForEach(helper => helper.Join());
        job.fault?.Throw();
    }

    /// <summary>Runs tasks that share nothing which they change.</summary>
    public static void RunAll(int threads, params Action[] tasks)
    {
        var left = new Queue<Action>(tasks);
        Run(threads, () => new TaskWorker(left));
    }

    private void Work(IPartWorker worker)
    {
        while (true)
        {
            long turn;
            ExceptionDispatchInfo? own;
            lock (taking)
            {
                if (isSpent || fault is not null)
                    return;
                bool hasPart = true;
                own = Attempt(() => hasPart = Take(worker));
                isSpent |= !hasPart || own is not null;
                if (!hasPart)
                    return;
                turn = taken++;
            }

            own ??= Attempt(worker.Prepare);
            AwaitTurn(turn);
            fault ??= own ?? Attempt(worker.Finish);
            lock (finishing)
            {
                Volatile.Write(ref finished, turn + 1);
                Monitor.PulseAll(finishing);
            }

            worker.GetAhead();
        }
    }

    private bool Take(IPartWorker worker)
    {
        if (!worker.TryTake(out isSpent))
            return false;
        if (!isSpent && helpersLeft > 0)
            StartHelper(newWorker());
        return true;
    }

    private void StartHelper(IPartWorker worker)
    {
        var helper = new Thread(() => Work(worker)) { IsBackground = true, Name = "Penstock helper" };
        try
        {
            helper.Start();
            helpers.Add(helper);
            helpersLeft--;
        }
        catch (OutOfMemoryException)
        {
            // The system has no thread to spare, and the job needs none.
            helpersLeft = 0;
        }
    }

    private void AwaitTurn(long turn)
    {
        // A turn usually comes sooner than a sleeping thread would wake.
        for (int spin = 0; spin < SpinsBeforeSleep && Volatile.Read(ref finished) != turn; spin++)
            Thread.SpinWait(20);
        lock (finishing)
        {
            while (finished != turn)
                Monitor.Wait(finishing);
        }
    }

    private static ExceptionDispatchInfo? Attempt(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception thrown)
        {
            return ExceptionDispatchInfo.Capture(thrown);
        }
    }

    private sealed class TaskWorker(Queue<Action> left) : IPartWorker
    {
        private Action? task;

        public bool TryTake(out bool isLast)
        {
            isLast = left.Count <= 1;
            return left.TryDequeue(out task);
        }

        public void Prepare() => task?.Invoke();

        public void Finish() => task = null;
    }
}
