// Makes GCC keep the round in the order that it is written, which is 3% to 5% faster on x64 than
// its own. Include it first: functions that are compiled with other options cannot be inlined.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-reassoc", "no-tree-ter", "no-schedule-insns2")
#endif
