// Where and when async work runs. Its size is a *cost*: its share of an engine's `sliceSize`, which
// takes about two milliseconds. The sizes in the comments are those of SHA3-256.

/** The most that work may cost, for each way of doing it. */
export const MostCost = {
  /** 2 KiB. Less than the wait for company on the lanes. */
  withoutCompany: 1 / 512,
  /** 16 KiB. Less than the trip to a thread and back. */
  withoutThread: 1 / 64,
  /** The same for a run of a batch, whose results make the trip too. */
  runWithoutThread: 1 / 32,
  /** The same for the leaves of a tree, which fill the lanes by themselves. */
  leavesWithoutThread: 1 / 16,
  /** 128 KiB. Hashed on the event loop's lanes sooner than it is copied for a thread. */
  onLoopLanes: 1 / 8,
  /** What each lane is given in one step on the event loop, and in one job. */
  laneOnLoop: 1 / 4,
  laneInJob: 1,
  /** What one call hashes as it comes, before it lets the event loop turn. */
  inOneGo: 1,
} as const;

/** How long the lanes work in one turn of the event loop. What is left goes to threads. */
export const LANES_TURN_MS = 2;
/** The same for all other work. Less would keep pausing and resuming a busy server's sockets. */
export const PACED_TURN_MS = 3;

export const LargestSlice = {
  /** Without threads, each job holds the event loop. */
  withoutThreads: 2 ** 19,
  /** Where one call has many messages under way, each of which holds a slice or two. */
  amongMany: 2 ** 18,
  /** For those who take the bytes and are no engine. */
  forOthers: 2 ** 20,
  ofOutput: 2 ** 19,
} as const;

export const LONGEST_RESULT_MADE_AT_ONCE = 2 ** 14;
export const LONGEST_STRING_ENCODED_AT_ONCE = 2 ** 18;

/** A stream is held back once this much waits. Less would pause and resume a socket for every chunk. */
export const MOST_WAITING = 2 ** 18;
/** What a chunk counts for beyond its length, so that a flood of tiny ones is bounded too. */
export const CHUNK_OVERHEAD = 256;

/** How often to look whether a Transform that holds a stream back has filled up for want of a reader. */
export const DEAD_END_CHECK_MS = 10;

/** One of the platform's threads is left to `fs` and `dns`. */
export const threadsToUse = (poolSize: number): number => Math.max(1, poolSize - 1);

/** One group more than there are threads, so that a full one is waiting when a job ends. */
export const messagesUnderWay = (lanes: number, threads: number): number =>
  Math.max(lanes, 4) * (threads + 1);

/** Files queue apart by size, so that a short one never waits for much longer ones to end. */
export const FILE_SIZE_CLASSES = [2 ** 20, 2 ** 24, 2 ** 28, Infinity];
export const mostOpenInClass = (poolSize: number): number =>
  Math.min(8 * Math.max(poolSize, 2), 128);

/** For calls on many files, which read the small ones in groups. */
export const FilePolicy = {
  /** The most paths that one job is given. */
  groupSize: 512,
  /** The room for what it reads: 4 MiB, or less for a slow algorithm. */
  groupBytes: (sliceSize: number): number => Math.min(4 * Math.ceil(sliceSize), 2 ** 22),
  /** A longer file would leave the other lanes idle. */
  longestGrouped: (groupBytes: number, lanes: number): number =>
    Math.floor(groupBytes / (2 * Math.max(lanes, 4))),
  longestGroupedDigest: 2 ** 10,
  /** Shorter leaves, or a longer customization, could make a group's job many times as long. */
  shortestGroupedLeaf: 2 ** 9,
  longestGroupedSuffix: 2 ** 13,

  /** How many files the work may run ahead of a long one, to find others that share its lanes. */
  mostAhead: 2 ** 15,
  /** In that count, and in a group's, a file whose digest is long stands for several. */
  weightOf: (digestLength: number): number =>
    Math.min(1 + Math.floor(digestLength / 2 ** 11), 2 ** 11),
};
