# The README's two commands on a fresh Debian, and then the linters. Each installs what it lacks.
name: test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    env:
      WERROR: 1
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends make git ca-certificates
      - uses: actions/checkout@v4
      - run: make run </dev/null
      - run: make test
      - run: make lint
