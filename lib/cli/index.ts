import { hashAsync, hashFile } from '../index.js';

async function main(names: string[]): Promise<void> {
  for (const name of names.length > 0 ? names : ['-']) {
    try {
      const digest = await (name === '-'
        ? hashAsync('sha3-256', process.stdin, 'hex')
        : hashFile('sha3-256', name, 'hex'));
      process.stdout.write(`${digest}  ${name}\n`);
    } catch (error) {
      process.stderr.write(`sha3-native: ${name}: ${(error as Error).message}\n`);
      process.exitCode = 1;
    }
  }
}

void main(process.argv.slice(2));

export {};
