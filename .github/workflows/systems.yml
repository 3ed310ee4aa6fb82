# Tests the systems that .ci/run cannot. These jobs have never run: only actionlint has checked this file.
name: Systems

on: [push, pull_request]

permissions:
  contents: read

jobs:
  system:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Build
        run: npm ci
      - name: Install the tarball, and run doctor
        run: node .ci/hosted.js install
      - name: Run the Electron example
        if: ${{ !cancelled() }}
        run: node .ci/hosted.js electron
      - name: Run the tests that need no guest
        if: ${{ !cancelled() }}
        run: node .ci/hosted.js tests
