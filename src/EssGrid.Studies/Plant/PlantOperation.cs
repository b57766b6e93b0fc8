using System.Runtime.InteropServices;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Plant;

/// <summary>
/// What running the plant with one battery adds up to: equations (16), (19) and (21). None of it depends on the battery's cost.
/// </summary>
internal record struct PlantOperation(double Sales, double Penalties, double ShortfallKwh, double CurtailedKwh, double DrawnKwh, double LifeUsed)
{
    public static double[] Pack(PlantOperation[] operations) => MemoryMarshal.Cast<PlantOperation, double>(operations.AsSpan()).ToArray();

    public static PlantOperation[] Unpack(double[] numbers) => MemoryMarshal.Cast<double, PlantOperation>(numbers.AsSpan()).ToArray();

    public void Settle(in MarketStep market, double availableKw, double stepHours)
    {
        var deliveredKw = market.DeliveredKw(availableKw);
        var shortfallKwh = stepHours * market.ShortfallKw(deliveredKw);
        Sales += stepHours * market.PricePerKwh * deliveredKw;
        Penalties += market.PenaltyPerKwh * shortfallKwh;
        ShortfallKwh += shortfallKwh;
        CurtailedKwh += stepHours * (availableKw - deliveredKw);
    }
}
