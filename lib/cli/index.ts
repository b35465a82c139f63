// The `sha3-native` command.
import { describe } from './failure.js';

function fail(error: unknown): void {
  process.stderr.write(`sha3-native: ${describe(error)}\n`, () => process.exit(1));
}

try {
  // Loading the addon can fail too, and that deserves a message instead of a stack trace.
  // eslint-disable-next-line @typescript-eslint/no-require-imports, @typescript-eslint/consistent-type-imports
  const { main } = require('./main.js') as typeof import('./main.js');
  main().then((isSuccess) => (process.exitCode = isSuccess ? 0 : 1), fail);
} catch (error) {
  fail(error);
}
