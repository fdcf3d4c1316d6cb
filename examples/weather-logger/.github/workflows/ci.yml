name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install the tools
        run: |
          sudo apt-get update
          sudo apt-get install -y clang lld wasi-libc libclang-rt-dev-wasm32
          npm install --global akira-host@0.1.0
      - name: Scenarios and budgets
        run: akira test
      # A run of its own, since budgets are not judged on the build that measures coverage.
      - name: Coverage
        run: akira test --min-coverage 95
      - name: Policy, and the verdict on the firmware
        run: akira audit . --policy policy.json --firmware 1.7
      - name: Power cuts and failed calls
        run: akira explore . --firmware 1.7 --runs 100
      - name: Build
        run: akira build
      - uses: actions/upload-artifact@v4
        with:
          name: weather_logger
          path: dist/weather_logger.wasm
