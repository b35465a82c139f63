name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  prebuilds:
    uses: ./.github/workflows/prebuilds.yml

  publish:
    needs: prebuilds
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    environment: npm
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      # Node's own npm may be too old to stage.
      - run: npm install --global npm@11.19.1
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      # The file's name holds package.json's version, so a tag that disagrees publishes nothing.
      # npm trusts this workflow's identity, so there is no token. It may only stage the version,
      # which a maintainer then approves.
      - run: npm stage publish "./sha3-native-${GITHUB_REF_NAME#v}.tgz" --provenance --access public
