name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  build:
    runs-on: ubuntu-latest
    # The system whose compilers the bundles are tested with.
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates gh git make
      - uses: actions/checkout@v4
      - run: make -j4 deps test
      - name: The tag names this version
        run: test "ibislint ${GITHUB_REF_NAME#v}" = "$(build/ibislint --version)"
      - run: make -j4 release
      - name: Draft the release
        run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes build/release/*
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
