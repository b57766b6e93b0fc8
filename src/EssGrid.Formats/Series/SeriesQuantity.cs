namespace EssGrid.Formats.Series;

/// <summary>What a study wants a series to be. Lists and numbers are in this unit; files are converted to it.</summary>
/// <param name="Unit">Null for a share of a capacity or a peak.</param>
internal sealed record SeriesQuantity(SeriesUnit? Unit)
{
    public static SeriesQuantity PowerKw { get; } = new(SeriesUnit.Named("kW"));

    public static SeriesQuantity PowerMw { get; } = new(SeriesUnit.Named("MW"));

    public static SeriesQuantity PricePerKwh { get; } = new(SeriesUnit.Named("per_kWh"));

    public static SeriesQuantity PricePerMwh { get; } = new(SeriesUnit.Named("per_MWh"));

    public static SeriesQuantity PerUnit { get; } = new((SeriesUnit?)null);

    public static SeriesQuantity WindSpeed { get; } =
        new(SeriesUnit.Named("m/s")) { UsualColumns = ["wind speed", "wspd", "WS10m"], Highest = 120 };

    public static SeriesQuantity Irradiance { get; } =
        new(SeriesUnit.Named("W/m2")) { UsualColumns = ["plane of array irradiance", "ghi", "G(h)", "G(i)"], Highest = 2500 };

    public static SeriesQuantity Temperature { get; } = new(SeriesUnit.Named("C"))
    {
        UsualColumns = ["temp_air", "dry-bulb", "ambient temperature", "temperature", "T2m"],
        Lowest = -90,
        Highest = 100,
    };

    /// <summary>The headers under which weather files hold it.</summary>
    public ImmutableArray<string> UsualColumns { get; init; } = [];

    /// <summary>With <see cref="Highest"/>, what nature allows. Beyond them lie wrong units and marks for missing values.</summary>
    public double Lowest { get; init; } = double.NegativeInfinity;

    public double Highest { get; init; } = double.PositiveInfinity;

    public string UnitName => Unit?.Name.Replace('_', ' ') ?? "per unit";

    public IEnumerable<SeriesUnit> Units => SeriesUnit.All.Where(Accepts);

    public bool Accepts(SeriesUnit unit) =>
        (unit.Dimension == Dimension.Energy ? Dimension.Power : unit.Dimension) == (Unit?.Dimension ?? Dimension.Power);

    /// <summary>Energy in an interval becomes its mean power. A share keeps the file's prefix, which is that of <c>per_unit_of</c>.</summary>
    public Func<double, double> From(SeriesUnit? unit, int stepMinutes)
    {
        var perHour = unit?.Dimension == Dimension.Energy ? 60.0 / stepMinutes : 1;
        return unit is null || Unit is null ? value => value * perHour : value => ((value * perHour * unit.Factor) + unit.Zero) / Unit.Factor;
    }
}
