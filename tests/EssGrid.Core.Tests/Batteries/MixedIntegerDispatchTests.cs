using System.Runtime.InteropServices;
using EssGrid.Core.Batteries;

namespace EssGrid.Core.Tests.Batteries;

public sealed class MixedIntegerDispatchTests
{
    private const int Interrupt = 2;

    [UnixFact]
    public async Task The_process_keeps_its_handler_of_ctrl_c_while_a_day_is_solved()
    {
        var before = Handler();
        var seen = new HashSet<long>();

        var solving = Task.Run(() =>
        {
            for (var seed = 0; seed < 20; seed++)
            {
                var day = RandomDay.Draw(DayShape.NegativePrices, seed, 24);
                MixedIntegerDispatch.Schedule(day.Costs(), new(20, 20, 50, null, null), maxDrawnKwh: 60, new double[day.Steps]);
            }
        });
        do
        {
            seen.Add(Handler());
        }
        while (!solving.IsCompleted);
        await solving;

        Assert.Equal([before], seen);
    }

    /// <summary>The handler is the first field of <c>struct sigaction</c>.</summary>
    private static long Handler()
    {
        var action = new long[64];
        Assert.Equal(0, SignalAction(Interrupt, 0, action));
        return action[0];
    }

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SignalAction(int signal, nint replacement, [Out] long[] current);

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
    }
}
