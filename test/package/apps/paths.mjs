// Prints the digest of each path in the arguments.
import { hashFile } from 'sha3-native';

const digests = [];
for (const path of process.argv.slice(2)) digests.push(await hashFile('sha3-256', path, 'hex'));
console.log(JSON.stringify(digests));
