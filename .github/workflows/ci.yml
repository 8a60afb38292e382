name: CI

on:
  pull_request:
  # release.yml calls this for each push to main.
  workflow_call:

permissions:
  contents: read

env:
  TURBO_TELEMETRY_DISABLED: 1

jobs:
  linux:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        node: ['20.19', latest]
    steps:
      - uses: actions/checkout@v4
        with:
          # The install check clones this repository.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: bash .ci/run

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The tests' scripts are written for a current bash and GNU's tools.
      - run: |
          brew install bash coreutils findutils gnu-sed
          for tool in coreutils findutils gnu-sed; do
            echo "$(brew --prefix "$tool")/libexec/gnubin" >> "$GITHUB_PATH"
          done
      - run: npm ci && npm test
