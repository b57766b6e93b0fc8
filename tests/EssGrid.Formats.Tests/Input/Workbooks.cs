using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace EssGrid.Formats.Tests.Input;

/// <summary>Writes the least that an xlsx file needs.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Book(params (string Name, object[][] Rows)[] sheets) => Book(xml => xml, sheets);

    /// <param name="edit">Changes the XML of each sheet.</param>
    public static byte[] Book(Func<string, string> edit, params (string Name, object[][] Rows)[] sheets)
    {
        static string Cell(object value) => value switch
        {
            DateTime time => Invariant($"<c s='1'><v>{time.ToOADate()}</v></c>"),
            double number => Invariant($"<c><v>{number}</v></c>"),
            _ => $"<c t='inlineStr'><is><t>{value}</t></is></c>",
        };

        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            var list = string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"));
            var links = string.Concat(
                sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Relationships}/worksheet' Target='worksheets/s{i}.xml'/>"));
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relationships}'><sheets>{list}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = string.Concat(sheet.Rows.Select((row, r) => $"<row r='{r + 1}'>{string.Concat(row.Select(Cell))}</row>"));
                Add($"xl/worksheets/s{i}.xml", $"<worksheet xmlns='{Main}'>{edit($"<sheetData>{rows}</sheetData>")}</worksheet>");
            }
        }

        return bytes.ToArray();
    }
}
