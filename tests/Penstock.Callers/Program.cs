using System.Collections;
using System.Runtime.CompilerServices;

namespace Callers;

internal static class Program
{
    /// <summary>Prints an expression with its value.</summary>
    public static void Show(object? value, [CallerArgumentExpression(nameof(value))] string expression = "") =>
        Console.WriteLine($"{expression.Split('\n')[0]} = {Text(value)}");

    /// <summary>Prints a call with whether it throws the exception that its release threw.</summary>
    public static void Throws<T>(Action call, [CallerArgumentExpression(nameof(call))] string expression = "")
        where T : Exception
    {
        try
        {
            call();
            Show("no exception", expression);
        }
        catch (T)
        {
            Show(typeof(T).Name, expression);
        }
    }

    /// <summary>Runs the class that the first argument names, and passes it the others.</summary>
    private static void Main(string[] args) =>
        Type.GetType($"Callers.{args[0]}", throwOnError: true)!.GetMethod("Run")!.Invoke(null, [args[1..]]);

    private static string Text(object? value) => value is IEnumerable items and not string
        ? $"[{string.Join(", ", items.Cast<object?>().Select(Text))}]"
        : $"{value ?? "null"}";
}
