namespace EssGrid.Core;

/// <summary>Finds the implementations of an interface, so that a new study kind is a new folder and no list to extend.</summary>
public static class Discovery
{
    /// <summary>One instance of each class that implements <typeparamref name="T"/> in that type's own assembly, in order of name.</summary>
    public static ImmutableArray<T> All<T>() =>
    [
        .. typeof(T).Assembly.GetTypes()
            .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(T)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (T)Activator.CreateInstance(type)!),
    ];
}
