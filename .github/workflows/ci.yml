name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 45
    env:
      npm_config_nodedir: /usr/local
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  platforms:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 45
    env:
      npm_config_nodedir: /usr/local
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update
      - run: apt-get install -y clang g++-aarch64-linux-gnu g++-mingw-w64-x86-64-posix qemu-user
      - run: npm ci
      - run: npm run test:platforms

  from-source:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      matrix:
        node: [22, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: env -u CI npm test

  prebuilds:
    uses: ./.github/workflows/prebuilds.yml
