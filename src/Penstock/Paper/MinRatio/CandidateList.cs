using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// The ordered list of candidate cycles of Theorems 3.24 and 4.5, for all sources of one level. Candidates whose
/// ratios are within <see cref="Slack"/> share a bucket, so that every operation takes constant time.
/// </summary>
/// <param name="goodEnough">
/// Candidates that reach it come first, in random order, since the best cycles all run through the same bottleneck.
/// </param>
/// <param name="ignored">A source whose candidates are left out.</param>
internal sealed class CandidateList(QualityBar? goodEnough, CycleSource? ignored)
{
    public const double Slack = 1 + (1.0 / (1 << MantissaBits));

    private const int MantissaBits = 3;
    private const int Buckets = 1 << (11 + MantissaBits);
    private const int ShuffledBuckets = 64;

    private readonly int[] firstIn = new int[Buckets];
    private readonly ulong[] occupied = new ulong[Buckets / 64];
    private readonly Stack<int> unused = [];
    private Entry[] entries = new Entry[1];
    private readonly SeededRandom random = new(1);
    private int entryCount = 1;
    private int highestWord;

    public bool TryPeek(out Candidate best)
    {
        while (highestWord > 0 && occupied[highestWord] == 0)
            highestWord--;
        ulong word = occupied[highestWord];
        best = word == 0 ? default : entries[firstIn[(highestWord * 64) + BitOperations.Log2(word)]].Candidate;
        return word != 0;
    }

    private static int BucketOf(double quality) =>
        (int)(BitConverter.DoubleToInt64Bits(quality) >> (52 - MantissaBits));

    private int Add(Candidate candidate)
    {
        if (candidate.Source == ignored)
            return 0;

        int handle = unused.TryPop(out int free) ? free : entryCount++;
        int bucket = goodEnough?.Admits(candidate) == true
            ? Buckets - 1 - random.Below(ShuffledBuckets)
            : BucketOf(candidate.Quality);
        Arrays.Cover(ref entries, handle);
        entries[handle] = new Entry { Candidate = candidate, Bucket = bucket, Next = firstIn[bucket] };
        entries[firstIn[bucket]].Previous = handle;
        firstIn[bucket] = handle;
        occupied[bucket >> 6] |= 1UL << bucket;
        highestWord = Math.Max(highestWord, bucket >> 6);
        return handle;
    }

    private void Remove(int handle)
    {
        var entry = entries[handle];
        int bucket = entry.Bucket;
        (entry.Previous == 0 ? ref firstIn[bucket] : ref entries[entry.Previous].Next) = entry.Next;
        entries[entry.Next].Previous = entry.Previous;
        if (firstIn[bucket] == 0)
            occupied[bucket >> 6] &= ~(1UL << bucket);
        unused.Push(handle);
    }

    private struct Entry
    {
        public Candidate Candidate;
        public int Bucket;
        public int Next;
        public int Previous;
    }

    /// <summary>The candidates of one source on one level, by that source's own numbers.</summary>
    internal sealed class Section(CandidateList list, int level, CycleSource source)
    {
        private int[] handles = [];

        /// <summary>A quality of 0 withdraws the item.</summary>
        public void Set(int item, double quality)
        {
            Arrays.Cover(ref handles, item);
            if (handles[item] != 0)
                list.Remove(handles[item]);
            handles[item] = quality > 0 ? list.Add(new Candidate(level, source, item, quality)) : 0;
        }

        public void Clear()
        {
            for (int item = 0; item < handles.Length; item++)
                Set(item, 0);
        }
    }
}

/// <summary>The least quality that is worth a step.</summary>
internal readonly record struct QualityBar(double OnTheInput, double Above)
{
    public bool Admits(in Candidate candidate) => candidate.Quality >= (candidate.Level == 0 ? OnTheInput : Above);
}

/// <summary>A cycle on some level. Its quality is minus its ratio there; lifting it can only improve that.</summary>
internal readonly record struct Candidate(int Level, CycleSource Source, int Item, double Quality);
