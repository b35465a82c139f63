// The door for the other entry points: all that they may use of the Node platform.
export { loadSecondBinary } from './backend.js';
export { codeOf, pauseAfter } from './file-reader.js';
export { openFileSync, sleepSync, SyncFileSource } from './file-source-sync.js';
export { type FileSource, openFile } from './file-source.js';
export { type FileResult, hashFilesWith } from './hash-files.js';
export { createHashWith, type Hash, type HashCopyOptions } from './create-hash.js';
export { fileError, type FilePath, toPath } from './path.js';
export { giveReadBuffer, takeReadBuffer } from './read-buffers.js';
export { holdDescriptor } from './file-descriptor.js';
export { FilePipeline, type HashedGroup, type SingleResult } from './file-pipeline.js';
export { nextTurn } from './timers.js';
