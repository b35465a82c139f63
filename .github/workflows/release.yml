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
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      # The file's name holds package.json's version, so a tag that disagrees publishes nothing.
      # npm trusts this workflow's identity, so there is no token.
      - run: npm publish "./sha3-native-${GITHUB_REF_NAME#v}.tgz" --provenance --access public
