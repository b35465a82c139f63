/**
 * Runs a command with its arguments, and reports a failure in one line.
 * @param {string} usage
 * @param {number} required How many arguments it needs.
 * @param {(...args: string[]) => Promise<void>} command
 */
export function main(usage, required, command) {
  const args = process.argv.slice(2);
  if (args.length < required) {
    console.error(`Usage: node ${usage}`);
    process.exitCode = 2;
    return;
  }
  command(...args).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
