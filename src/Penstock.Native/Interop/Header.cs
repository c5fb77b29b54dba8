namespace Penstock.Native.Interop;

// The types of penstock.h, which documents them. Only C code sets the fields of the structs.
#pragma warning disable CS0649

internal enum CallStatus
{
    Ok,
    BadArgument,
    BadHandle,
    BadState,
    BadFile,
    IoError,
    Overflow,
    NoMemory,
    Unavailable,
    Internal,
}

internal enum DataType
{
    None,
    Bool,
    Int32,
    Int64,
    Float32,
    Float64,
    Text,
    Bytes,
    Digits,
    Progress,
}

internal unsafe struct Argument
{
    public byte* Name;
    public DataType Type;
    public void* Data;
    public long Count;
}

internal struct FieldShape
{
    public DataType Type;
    public int IsArray;
    public long Count;
}

internal unsafe struct ProgressHook
{
    public delegate* unmanaged<void*, double, long, double, int> Report;
    public void* Context;
}

internal unsafe struct Matching
{
    public void* Costs;
    public DataType Type;
    public int RowCount;
    public int ColumnCount;
    public int Stride;
    public int Maximize;
    public int Status;
    public void* UnmatchedCost;
    public ProgressHook* Progress;
    public int* Columns;
    public int* Rows;
    public double Cost;
}
