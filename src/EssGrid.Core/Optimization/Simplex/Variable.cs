using System.Runtime.CompilerServices;

namespace EssGrid.Core.Optimization.Simplex;

/// <summary>What the simplex method keeps for a column or a slack, together so that one cache line serves a visit.</summary>
internal struct Variable
{
    public readonly double Lower;
    public readonly double Upper;
    public double ReducedCost;
    public double PivotRow;

    /// <summary>The way that it can move: up (1), down (-1), or neither because it is basic or fixed.</summary>
    public sbyte Direction;

    /// <summary>1 until the current pivot row reaches it.</summary>
    public byte Untouched = 1;

    public BasisStatus Status;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Variable(double lower, double upper, BasisStatus status)
    {
        (Lower, Upper) = (lower, upper);
        Become(status == BasisStatus.Absent ? BasisStatus.AtLower : status);
    }

    /// <summary>Its value while it is not basic.</summary>
    public readonly double Bound => Status == BasisStatus.AtUpper ? Upper : Lower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Become(BasisStatus status)
    {
        Status = status;
        Direction = (sbyte)(status == BasisStatus.Basic || Lower == Upper ? 0 : status == BasisStatus.AtLower ? 1 : -1);
    }

    public void Flip() => Become(Status == BasisStatus.AtLower ? BasisStatus.AtUpper : BasisStatus.AtLower);
}

/// <summary>A place in the basis, and the variable that holds it.</summary>
internal struct Position
{
    public int Variable;
    public double Value;
    public double Lower;
    public double Upper;

    /// <summary>The Devex estimate of the squared length of its row of the inverse.</summary>
    public double Weight;
}
