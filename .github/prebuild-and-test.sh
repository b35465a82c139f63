#!/usr/bin/env bash
# Makes this machine's prebuild and tests it. No build/ is made, so the tests can load nothing else.
set -euo pipefail

# Without CI, a test skips itself when it lacks an outside program. .ci/run has them all.
unset CI

npm ci --ignore-scripts
npm run prebuild:host
npm run build:js
npm test
