using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using Penstock.Formats;
using Penstock.Native.Calls;
using Penstock.Native.Interop;

namespace Penstock.Native;

/// <summary>What penstock.c calls. No exception leaves: each becomes a status, with a message in a buffer.</summary>
internal static unsafe class Exports
{
    // penstock.c has the same size.
    private const int MessageSize = 4096;
    private const int ExitInternalError = 70;

    /// <summary>Entering it starts the runtime.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    private static void Start()
    {
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_call")]
    private static CallStatus Call(byte* message, ulong model, byte* name, Argument* given, int count, ulong* result)
    {
        try
        {
            ArgumentNullException.ThrowIfNull(result);
            var (operation, arguments) = (Arguments.Name(name), new Arguments(given, count));
            *result = Handles.Add(model == 0
                ? Call(operation, arguments)
                : Handles.Get<Stateful>(model, "a model").Call(operation, arguments));
            return CallStatus.Ok;
        }
        catch (Exception fault)
        {
            return Report(fault, message);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_describe")]
    private static CallStatus Describe(byte* message, ulong result, byte* name, FieldShape* field)
    {
        try
        {
            ArgumentNullException.ThrowIfNull(field);
            *field = Handles.Get<Result>(result, "a result")[Arguments.Name(name)]?.Shape ?? default;
            return CallStatus.Ok;
        }
        catch (Exception fault)
        {
            return Report(fault, message);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_get")]
    private static CallStatus Get(byte* message, ulong result, byte* name, DataType type, void* buffer, long capacity)
    {
        try
        {
            string wanted = Arguments.Name(name);
            var field = Handles.Get<Result>(result, "a result")[wanted]
                ?? throw new ArgumentException($"The result has no field {wanted}.");
            if (field.Shape.Type != type)
                throw new ArgumentException($"The field {wanted} is of type {field.Shape.Type}, not {type}.");
            if (field.Shape.Count > (buffer is null ? 0 : capacity))
                throw new ArgumentException($"The field {wanted} needs room for {field.Shape.Count} items.");
            field.CopyTo(buffer);
            return CallStatus.Ok;
        }
        catch (Exception fault)
        {
            return Report(fault, message);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_free")]
    private static CallStatus Free(byte* message, ulong handle)
    {
        try
        {
            Handles.Remove(handle);
            Handles.ReturnGarbage();
            return CallStatus.Ok;
        }
        catch (Exception fault)
        {
            return Report(fault, message);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_match")]
    private static CallStatus Match(byte* message, Matching* matching)
    {
        try
        {
            ArgumentNullException.ThrowIfNull(matching);
            QuickMatching.Solve(ref *matching);
            return CallStatus.Ok;
        }
        catch (Exception fault)
        {
            return Report(fault, message);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_main")]
    private static int RunCommand(int count, byte** words)
    {
        try
        {
            // --version reads it from there.
            Assembly.SetEntryAssembly(typeof(Cli.Program).Assembly);
            return Cli.Program.Main([.. Enumerable.Range(0, count).Select(at => Arguments.Name(words[at]))]);
        }
        catch (Exception fault)
        {
            Console.Error.WriteLine($"penstock: {fault}");
            return ExitInternalError;
        }
    }

    private static object Call(string operation, Arguments arguments) => operation switch
    {
        "min_cost_flow" => FlowCalls.MinCostFlow(arguments),
        "max_flow" => FlowCalls.MaxFlow(arguments),
        "assignment" => AssignmentCalls.Solve(arguments),
        "transport" => TransportCalls.Solve(arguments),
        "graph_cut" => CutModel.Open(arguments),
        "live_network" => new LiveModel(arguments),
        "read" => new FileModel(arguments),
        _ => throw new ArgumentException($"There is no operation {operation}."),
    };

    private static CallStatus Report(Exception fault, byte* message)
    {
        fault = fault is AggregateException or TypeInitializationException ? fault.GetBaseException() : fault;
        var status = fault switch
        {
            ArgumentException => CallStatus.BadArgument,
            UnknownHandleException => CallStatus.BadHandle,
            InvalidOperationException => CallStatus.BadState,
            InputException => CallStatus.BadFile,
            IOException or UnauthorizedAccessException => CallStatus.IoError,
            OverflowException => CallStatus.Overflow,
            OutOfMemoryException => CallStatus.NoMemory,
            _ => CallStatus.Internal,
        };

        // Putting a message together can itself need more memory than there is.
        ReadOnlySpan<char> text = "There is not enough memory for this problem.";
        try
        {
            if (status != CallStatus.NoMemory)
                text = status == CallStatus.Internal ? $"Penstock has a bug: {fault}" : Wording.Of(fault);
        }
        catch (OutOfMemoryException)
        {
            status = CallStatus.NoMemory;
        }

        Utf8.FromUtf16(text, new Span<byte>(message, MessageSize - 1), out _, out int length);
        message[length] = 0;
        return status;
    }
}
