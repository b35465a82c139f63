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
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  platforms:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 120
    env:
      npm_config_nodedir: /usr/local
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/micromamba
      - run: apt-get update
      - run: npm ci
      - run: npm run test:platforms

  # What `--build-addon` gives: each system's own compiler.
  from-source:
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, node: 22 }
          - { runner: ubuntu-24.04, node: 24 }
          - { runner: ubuntu-24.04, node: 26 }
          - { runner: macos-15, node: 24 }
          - { runner: windows-2025, node: 24 }
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci --ignore-scripts
      - run: node scripts/build-addon.mjs
      - run: npm run build:js
      - run: env -u CI npm test
        shell: bash

  prebuilds:
    uses: ./.github/workflows/prebuilds.yml
