using ParFsi.Cases.Keys;

namespace ParFsi.IO.CaseFiles;

/// <summary>A table being read. It refuses keys that it does not know, and notes where the others were given.</summary>
internal sealed class Section
{
    private readonly TableNode table;
    private readonly Dictionary<string, string> places;

    public Section(Field field, Dictionary<string, string> places)
    {
        table = field.Node as TableNode ?? throw field.Expected("a table of keys");
        (Name, this.places) = (field.Key, places);
        places[Name] = table.Place;
    }

    public string Name { get; }

    public IEnumerable<Field> Fields => table.Entries.Select(entry => new Field($"{Name}.{entry.Key}", entry.Value));

    public Field? this[string key]
    {
        get
        {
            if (table[key] is not { } node)
                return null;
            places[$"{Name}.{key}"] = node.Place;
            return new($"{Name}.{key}", node);
        }
    }

    public Field Required(string key) =>
        this[key] ?? throw new InputException($"{table.Place}: {Name}.{key}: is missing. Add it.");

    public Section Allow(string[] keys)
    {
        foreach (var entry in table.Entries.Where(entry => !keys.Contains(entry.Key)))
            throw Unknown(entry, keys);
        return this;
    }

    /// <summary>Reads the key that chooses the table's form, and allows the keys of that form.</summary>
    public Form<T> Form<T>(string selector, Form<T>[] forms, string? byDefault)
    {
        var names = Array.ConvertAll(forms, form => form.Name);
        var chosen = this[selector];
        var form = chosen is null ? Array.Find(forms, form => form.Name == byDefault) : forms[chosen.Choice(names)];
        var all = forms.SelectMany(other => other.Names).Prepend(selector).Distinct().ToArray();
        var own = chosen is null ? all : [selector, .. form!.Names];
        foreach (var entry in table.Entries.Where(entry => !all.Contains(entry.Key)))
            throw Unknown(entry, own);
        if (form is null)
            throw new InputException(
                $"{table.Place}: {Name}.{selector}: is missing. The choices are {string.Join(", ", names)}.");

        // A setting that changes the form leaves the file's keys of the old form behind.
        var strays = table.Entries.Where(entry => entry.Key != selector && !form.Names.Contains(entry.Key));
        foreach (var (key, value) in strays.Where(entry => entry.Value.Overrides || chosen?.Node.Overrides != true))
        {
            var homes = string.Join(" or ", forms.Where(home => home.Names.Contains(key)).Select(home => $"\"{home.Name}\""));
            var takes = form.Names.Length == 0 ? "no other key" : string.Join(", ", form.Names);
            throw new Field($"{Name}.{key}", value).Error(chosen is null
                ? $"needs {selector} = {homes}. Without a {selector}, this is a {form.Name}."
                : $"does not apply to {selector} = \"{form.Name}\", "
                    + $"which takes {takes}.{Spelling.Suggest(key, form.Names)} It belongs to {homes}.");
        }
        return form;
    }

    private InputException Unknown(Entry entry, string[] keys)
    {
        var advice = Schema.HomeOf(entry.Key) is { } home && !Name.StartsWith(home, StringComparison.Ordinal)
            ? $" It belongs under [{home}].{Spelling.Suggest(entry.Key, keys).Replace("Did", "Or did")}"
            : entry.Key is "viscosity" or "dynamic_viscosity"
            ? " Did you mean kinematic_viscosity? That is in m²/s: the dynamic viscosity over the density."
            : entry.Value is TableNode && Name.StartsWith("boundary.", StringComparison.Ordinal)
            ? $" Put a name with a dot in quotes: [boundary.\"{Name["boundary.".Length..]}.{entry.Key}\"]."
            : Spelling.Suggest(entry.Key, keys);
        return new Field($"{Name}.{entry.Key}", entry.Value)
            .Error($"unknown key.{advice} The keys here are {string.Join(", ", keys)}.");
    }
}
