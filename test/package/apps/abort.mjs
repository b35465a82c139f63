// Gives up on the path in the first argument, and prints how the call ended.
import { hashFile } from 'sha3-native';

const call = hashFile('sha3-256', process.argv[2], { signal: AbortSignal.timeout(100) });
console.log(JSON.stringify(await call.catch(({ name }) => name)));
