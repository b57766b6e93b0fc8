using System.Globalization;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Applies <c>--set key.path=value</c> to a study before its keys are read.</summary>
internal static class Overrides
{
    public static MappingNode Apply(MappingNode study, string setting, Diagnostics diagnostics)
    {
        var place = new Place($"--set {Wording.Shorten(setting)}");
        try
        {
            var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            var steps = parts[0].Replace("]", "").Split(['.', '['], StringSplitOptions.TrimEntries);
            if (parts.Length < 2 || parts[1].Length == 0 || steps.Contains("") || steps.Length > YamlTree.MaxDepth)
            {
                throw new BadInputException(place, "Write key.path=value, as in --set solver.gap=0.001. The value null removes a key.");
            }

            return (MappingNode)Set(study, steps, 0, Value(parts[1], place, diagnostics), place)!;
        }
        catch (BadInputException error)
        {
            diagnostics.Add(error);
            return study;
        }
    }

    /// <summary>Brackets and quotes are YAML. Anything else is taken as typed, since the shell has already removed its quotes.</summary>
    private static Node? Value(string text, Place place, Diagnostics diagnostics)
    {
        var value = text[0] is '[' or '{' or '"' or '\''
            ? YamlTree.Parse(text + "\n", place, isOverride: true, diagnostics)
            : new ScalarNode(place, text, IsPlain: true) { IsOverride = true };
        return value is ScalarNode { IsNull: true } ? null : value;
    }

    /// <param name="value">Null removes the key or the item.</param>
    private static Node? Set(Node? node, string[] steps, int depth, Node? value, Place place)
    {
        if (depth == steps.Length)
        {
            return value;
        }

        var step = steps[depth];
        var isIndex = int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
        var parent = string.Join('.', steps[..depth]);
        if (node is null or ScalarNode { IsNull: true })
        {
            node = isIndex ? new ListNode(place, []) { IsOverride = true } : new MappingNode(place, []) { IsOverride = true };
        }

        switch (node)
        {
            case MappingNode mapping:
                var old = mapping.Find(step);
                var others = old is null ? mapping.Entries : mapping.Entries.Remove(old);
                if (old is null && value is null)
                {
                    throw new BadInputException(
                        place, $"The study has no key {Wording.Quote(string.Join('.', steps[..(depth + 1)]))} to remove.");
                }

                var child = Set(old?.Value, steps, depth + 1, value, place);
                var keyPlace = old is null || depth + 1 == steps.Length ? place : old.Place;
                var position = old is null ? others.Length : mapping.Entries.IndexOf(old);
                return mapping with { Entries = child is null ? others : others.Insert(position, new(step, keyPlace, child)) };

            case ListNode list when isIndex && index < list.Items.Length:
                var item = Set(list.Items[index], steps, depth + 1, value, place);
                return list with { Items = item is null ? list.Items.RemoveAt(index) : list.Items.SetItem(index, item) };

            case ListNode list when isIndex && index == list.Items.Length && value is not null:
                return list with { Items = list.Items.Add(Set(null, steps, depth + 1, value, place)!) };

            case ListNode list:
                throw new BadInputException(
                    place,
                    $"{parent} is a list of {list.Items.Length}, and has no item {Wording.Quote(step)}. Count from 0, as in {parent}[0].");

            default:
                throw new BadInputException(
                    place,
                    $"{parent} is {node.Describe()}, which has no part {Wording.Quote(step)}. Set the whole of it: --set {parent}=VALUE.");
        }
    }
}
