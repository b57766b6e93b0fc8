namespace EssGrid.Formats.Series;

/// <summary>
/// The one clock on which a study lays all its series, so that they are joined by the instant. It is the first <c>time_zone</c> that
/// the study gives, or else the likeliest of the clocks that its files state.
/// </summary>
internal sealed class SiteClock
{
    /// <summary>Summer time in a typical year follows this one's, where the study has no dates.</summary>
    private static readonly DateOnly UsualFirstDay = new(2025, 1, 1);

    private Clock? _clock;
    private Likelihood _likelihood;
    private DateOnly? _firstDay;

    private enum Likelihood
    {
        None,
        Utc,
        StandardTime,
        Stated,
        Given,
    }

    public bool IsGiven => _likelihood == Likelihood.Given;

    /// <summary>A series was laid on a clock that a later one has displaced, so it must be read again.</summary>
    public bool WasDisplaced { get; private set; }

    /// <summary>Weighs the clock of one more series, and gives the site's.</summary>
    /// <param name="isGiven">The user gave it as <c>time_zone</c>.</param>
    public Clock Offer(Clock clock, bool isGiven)
    {
        var likelihood = isGiven ? Likelihood.Given
            : clock.Name == Clock.Utc.Name ? Likelihood.Utc
            : clock.IsFixed ? Likelihood.StandardTime
            : Likelihood.Stated;
        if (_clock is null || likelihood > _likelihood)
        {
            WasDisplaced |= _clock is not null;
            _clock = clock;
            _likelihood = likelihood;
        }

        return _clock;
    }

    /// <summary>The first dated series sets the year whose summer time a typical year takes.</summary>
    public void NoteDated(DateOnly firstDay) => _firstDay ??= firstDay;

    public Clock ForTypicalYear(Clock clock) => clock.InYearFrom(_firstDay ?? UsualFirstDay);
}
