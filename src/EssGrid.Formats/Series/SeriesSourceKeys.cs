using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;

namespace EssGrid.Formats.Series;

/// <summary>The keys that name a dated file, and say how its times and numbers are written.</summary>
internal static class SeriesSourceKeys
{
    /// <param name="file">Describes the key <c>file</c>.</param>
    public static SeriesSource Declare(Keys keys, string file) => new(keys.Required("file", Shape.File, file))
    {
        Stamps = keys.Optional("stamps", Shape.Choice<StampLabel>(), "Which end of its interval a time stamp marks."),
        TimeZone = keys.Optional("time_zone", Shape.Text, "The site's IANA zone. Series that state another clock are moved to it."),
        StampsTimeZone =
            keys.Optional("stamps_time_zone", Shape.Text, "The zone of stamps that are not on the site's clock and do not say so."),
        DateOrder = keys.Optional(
            "date_order", Shape.Choice<DateOrder>(), "Whether the day or the month comes first, where the dates leave it open."),
        Start = keys.Optional("start", Shape.Text, "When a file without dates starts, as in 2024-01-01."),
        StepMinutes = keys.Optional("step_minutes", Shape.Integer(1, 60), "The step of a file without time stamps."),
        Sheet = keys.Optional("sheet", Shape.Text, "The sheet of a workbook."),
        DecimalMark = keys.Optional("decimal", Shape.Choice<DecimalMark>(), "The decimal mark, where the numbers leave it open."),
    };
}
