using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>A model behind a handle. No result of its calls reads anything that a later call can change.</summary>
internal abstract class Stateful
{
    private Exclusive exclusive;

    public Result Call(string operation, Arguments arguments)
    {
        using var use = exclusive.Enter();
        return Run(operation, arguments) ?? throw new ArgumentException($"This model has no operation {operation}.");
    }

    protected abstract Result? Run(string operation, Arguments arguments);
}
