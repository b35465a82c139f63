# Cross-builds every platform's binaries, packs them, and tests that tarball on each real system.
name: Prebuilds

on:
  workflow_call:

permissions:
  contents: read

jobs:
  pack:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 45
    env:
      npm_config_nodedir: /usr/local
      GYP_DEFINES: werror=1
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/micromamba
      - run: apt-get update && apt-get install -y g++-aarch64-linux-gnu
      - run: npm ci --ignore-scripts
      - run: npm run prebuild:all
      - run: npm run prebuild:check
      - name: Name the repository, which npm compares with the provenance
        run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm pack
      - name: Check that the tarball is under 4 MB
        run: test "$(stat --format %s sha3-native-*.tgz)" -lt 4000000
      - uses: actions/upload-artifact@v7
        with:
          name: tarball
          path: sha3-native-*.tgz
          if-no-files-found: error

  test:
    needs: pack
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        runner:
          [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
        node: [20, 26]
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          package-manager-cache: false
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      - run: bash .github/test-tarball.sh
        shell: bash

  # JavaScript actions cannot run in an arm64 Alpine container, so only the tests go into one.
  test-musl:
    needs: pack
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        node: [20, 26]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      - run: >-
          docker run --rm --volume "$PWD:/package" --workdir /package node:${{ matrix.node }}-alpine
          sh -c 'apk add bash && bash .github/test-tarball.sh'
