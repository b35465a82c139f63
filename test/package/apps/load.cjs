// Reports how loading the entry point in the first argument fails.
const [entryPoint, execPath] = process.argv.slice(2);
if (execPath) process.execPath = execPath;
try {
  require(entryPoint);
  console.log('{}');
} catch ({ name, code, message }) {
  console.log(JSON.stringify({ name, code, message }));
}
