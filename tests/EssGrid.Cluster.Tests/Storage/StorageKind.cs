using System.Reflection;
using EssGrid.Cluster.Tests.Support;
using Xunit.Sdk;

namespace EssGrid.Cluster.Tests.Storage;

public enum StorageKind
{
    Azurite,
    Postgres,
    Folder,
}

/// <summary>Runs a theory on one kind of storage, or skips that row where its server is not installed.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class OnAttribute(StorageKind kind) : DataAttribute
{
    public StorageKind Kind => kind;

    public override string? Skip => kind switch
    {
        StorageKind.Azurite => AzuriteFactAttribute.Reason,
        StorageKind.Postgres => Postgres.Absence,
        _ => null,
    };

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[kind]];
}
