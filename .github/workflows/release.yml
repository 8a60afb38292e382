# While there are changesets on main, this keeps a pull request open that raises the version and writes the changelogs.
# Merging that pull request publishes the packages. npm must know this file's name as their trusted publisher.
name: Release

on:
  push:
    branches: [main]

concurrency: release

permissions:
  contents: read

env:
  TURBO_TELEMETRY_DISABLED: 1

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  release:
    # Every job of ci.yml, on every system, must have passed on this very commit.
    needs: checks
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      pull-requests: write
      id-token: write
    steps:
      - uses: actions/checkout@v7
        with:
          # The changelog names the commit that added each changeset.
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          # Trusted publishing needs npm 11.5.1 or later, which Node 24 comes with.
          node-version: 24
          package-manager-cache: false
      - run: npm ci
      # v2 needs Changesets 3, which does not run on Node 20.
      - uses: changesets/action@v1
        with:
          version: npm run version-packages
          publish: npm run release
          title: Release a new version
          commit: Release a new version
        env:
          NPM_CONFIG_PROVENANCE: true
