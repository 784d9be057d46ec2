name: ci
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      # .ci/deps uses the package names of this system.
      image: debian:12
      # strace and the leak checker trace the program, and Chromium needs shared memory.
      options: --init --cap-add SYS_PTRACE --shm-size 1g
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # Playwright needs a newer Node.js than Debian has.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # .ci/deps installs actionlint with this.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
