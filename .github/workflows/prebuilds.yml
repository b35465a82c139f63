# Builds every platform's binaries, runs the tests on exactly those files, and packs them.
name: Prebuilds

on:
  workflow_call:

permissions:
  contents: read

jobs:
  native:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64-glibc, runner: ubuntu-22.04 }
          - { target: linux-arm64-glibc, runner: ubuntu-22.04-arm }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: win32-x64, runner: windows-2022 }
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .github/prebuild-and-test.sh
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.target }}
          path: prebuilds/
          if-no-files-found: error

  # JavaScript actions cannot run in an arm64 Alpine container, so only the build goes into one.
  musl:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64-musl, runner: ubuntu-24.04 }
          - { target: linux-arm64-musl, runner: ubuntu-24.04-arm }
    steps:
      - uses: actions/checkout@v4
      - run: >-
          docker run --rm --volume "$PWD:/package" --workdir /package
          --env npm_config_nodedir=/usr/local node:20-alpine
          sh -c 'apk add bash build-base python3 && bash .github/prebuild-and-test.sh'
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.target }}
          path: prebuilds/
          if-no-files-found: error

  pack:
    needs: [native, musl]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuilds-*
          path: prebuilds
          merge-multiple: true
      - run: sudo apt-get update && sudo apt-get install -y binutils-aarch64-linux-gnu
      - run: npm ci --ignore-scripts
      - run: npm run prebuild:check
      - name: Name the repository, which npm compares with the provenance
        run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm pack
      - name: Check that the tarball is under 3 MB
        run: test "$(stat --format %s sha3-native-*.tgz)" -lt 3000000
      - name: Check that the tarball installs and hashes with no script run
        run: |
          tarball="$(realpath sha3-native-*.tgz)"
          cd "$(mktemp -d)"
          npm install --prefix . --ignore-scripts "$tarball"
          openssl dgst -sha3-256 -r "$tarball" | node_modules/.bin/sha3-native --check
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: sha3-native-*.tgz
          if-no-files-found: error
