using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Penstock.Tests.Support;

/// <summary>Which folders of a project use which. A folder is written as in a namespace, and the root as ".".</summary>
internal static partial class FolderUses
{
    /// <summary>From the compiled code, and from using lines, since a constant leaves no trace in that code.</summary>
    public static List<(string User, string From, string To)> In(System.Reflection.Assembly assembly)
    {
        using var module = ModuleDefinition.ReadModule(assembly.Location);
        string project = module.Assembly.Name.Name, root = Path.Join(Repository.Root, "src", project);
        List<(string, string, string)> uses = [];

        // A public type keeps its released namespace wherever its file is, so the file decides.
        Dictionary<string, string> folderOf = [];
        foreach (string path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string text = File.ReadAllText(path), space = NamespaceLine().Match(text).Groups[1].Value;
            string folder = Path.GetRelativePath(root, Path.GetDirectoryName(path)!)
                .Replace(Path.DirectorySeparatorChar, '.');
            foreach (Match type in TypeLine().Matches(text))
                folderOf[$"{space}.{type.Groups[1].Value}{(text[type.Index + type.Length] == '<' ? "`" : "")}"] = folder;
            uses.AddRange(Regex.Matches(text, $@"(?m)^using {Regex.Escape(project)}\.([\w.]+);")
                .Select(line => (Path.GetFileName(path), folder, line.Groups[1].Value)));
        }

        // What the compiler adds has no file.
        string NameOf(TypeReference type) => Outermost(type).FullName.Split('`') switch
        {
            [var plain] => plain,
            var generic => $"{generic[0]}`",
        };
        uses.AddRange(
            from type in module.GetTypes()
            from used in MembersUsedBy(type).SelectMany(TypesIn)
            where folderOf.ContainsKey(NameOf(type)) && folderOf.ContainsKey(NameOf(used))
            select (NameOf(type), folderOf[NameOf(type)], folderOf[NameOf(used)]));
        return [.. uses.Distinct()];
    }

    private static TypeReference Outermost(TypeReference type) => type.IsNested ? Outermost(type.DeclaringType) : type;

    private static IEnumerable<MemberReference?> MembersUsedBy(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body).ToList();
        return
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. bodies.SelectMany(body => body.Variables).Select(local => local.VariableType),
            .. bodies.SelectMany(body => body.Instructions).Select(step => step.Operand as MemberReference),
        ];
    }

    private static IEnumerable<TypeReference> TypesIn(MemberReference? member)
    {
        IEnumerable<MemberReference> parts = member switch
        {
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments],
            GenericInstanceMethod generic => [generic.ElementMethod, .. generic.GenericArguments],
            TypeSpecification arrayOrPointer => [arrayOrPointer.ElementType],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method =>
                [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(given => given.ParameterType)],
            _ => [],
        };
        return member is TypeReference type and not (TypeSpecification or GenericParameter)
            ? [type]
            : parts.SelectMany(TypesIn);
    }

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TypeLine();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();
}
