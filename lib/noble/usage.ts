/** Set whenever this entry point hashes, which is how `assertAliased` knows that it was reached. */
export const usage = { isSeen: false };
