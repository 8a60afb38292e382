name: CI

on:
  pull_request:
  # release.yml calls this for each push to main.
  workflow_call:

permissions:
  contents: read

env:
  TURBO_TELEMETRY_DISABLED: 1

# The runners are pinned, as the tests compare our results with those of the system's own tools.
jobs:
  linux:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        node: ['20.19', '24', '26']
    steps:
      - uses: actions/checkout@v7
        with:
          # The install check clones this repository.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
      - run: bash .ci/run

  # The tests in test/systems need no Unix shell or tool. On these runners they use the real system.
  macos:
    runs-on: macos-26
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci
      - run: npx vitest run test/systems/macos
      # The build needs a Unix system, so Windows is given these.
      - uses: actions/upload-artifact@v7
        with:
          name: dist
          path: packages/*/dist

  windows:
    needs: macos
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v8
        with:
          name: dist
          path: packages
      - run: npx vitest run test/systems/windows
