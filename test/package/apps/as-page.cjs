// Runs the script in the first argument without Node's globals.
const { readFileSync } = require('node:fs');
const { runInNewContext } = require('node:vm');

runInNewContext(readFileSync(process.argv[2], 'utf8'), { console, TextEncoder });
