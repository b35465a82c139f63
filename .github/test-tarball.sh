#!/usr/bin/env bash
# Tests the tarball's own code and binaries in this checkout. Nothing is compiled, so the tests can
# load no other binary.
set -euo pipefail

# Without CI, a test skips itself when it lacks an outside program. .ci/run has them all.
unset CI

npm ci --ignore-scripts
rm -rf dist prebuilds
tar -xzf sha3-native-*.tgz --strip-components=1 package/dist package/prebuilds

if [ "$(uname)" = Darwin ]; then
  find prebuilds/darwin-* -name '*.node' -print0 | xargs -0 codesign --verify --strict --verbose
fi

# WebAssembly would pass many of the tests without the binary.
node -e "const { backend } = require('./dist/index.js');
  console.log(process.platform, process.arch, backend);
  assert.match(backend.name, /^(avx|neon|portable)/);"
npm run conformance -- vectors
npm test

tarball="$(echo "$PWD"/sha3-native-*.tgz)"
cd "$(mktemp -d)"
cp "$tarball" package.tgz
npm install --prefix . ./package.tgz
node -p "require('node:crypto').createHash('sha3-256').update(fs.readFileSync('package.tgz')).digest('hex') + '  package.tgz'" |
  node_modules/.bin/sha3-native --check
