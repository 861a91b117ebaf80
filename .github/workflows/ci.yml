name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian 12 has the versions of yosys, nextpnr and Verilator that docs/figures.md names.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Benches, routes and proofs are filed under a digest of their inputs, so any earlier run's can be restored.
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/glowgate
            ~/.cache/ccache
          key: results-${{ github.sha }}
          restore-keys: results-
      - uses: Swatinem/rust-cache@v2
      - run: bash .ci/run

  # The tests that need only Rust.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --locked --no-fail-fast
