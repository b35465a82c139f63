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
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      # The file's name holds package.json's version, so a tag that disagrees publishes nothing.
      - name: Publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry="$(npm config get registry)"
          echo "${registry#*:}:_authToken=\${NPM_TOKEN}" > ~/.npmrc
          npm publish "./sha3-native-${GITHUB_REF_NAME#v}.tgz" --provenance --access public
