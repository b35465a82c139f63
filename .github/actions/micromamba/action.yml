name: micromamba
description: Puts micromamba on the PATH of a Linux x64 container, for the scripts to install their tools.
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        curl --fail --silent --show-error --location --output /usr/local/bin/micromamba \
          https://github.com/mamba-org/micromamba-releases/releases/download/2.9.0-0/micromamba-linux-64
        chmod +x /usr/local/bin/micromamba
