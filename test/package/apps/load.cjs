// Reports how loading the entry point in the first argument ends.
const [entryPoint, execPath] = process.argv.slice(2);
if (execPath) process.execPath = execPath;
try {
  const { backend, sha3_256 } = require(entryPoint);
  console.log(JSON.stringify({ backend, empty: sha3_256?.('', 'hex') }));
} catch ({ name, code, message }) {
  console.log(JSON.stringify({ name, code, message }));
}
