# ibislint checks files in parallel itself, and lists a shared companion file once per run, so
# each hook asks for all its files in one call. It always runs, because pre-commit names no deleted
# file: --staged asks git what else has changed, and adds the models that this can affect.
# The stages have the names that pre-commit has known the longest; later versions still read them.
- id: ibislint
  name: ibislint
  description: Check IBIS files. Builds ibislint on first use (needs cc, make, re2c and bison).
  entry: checker/cli/pre-commit.sh --staged
  language: script
  files: '(?i)\.(ibs|ibis|pkg|ebd|ami|ims|emd|ems)$'
  always_run: true
  require_serial: true
  stages: [commit, merge-commit, push, manual]

- id: ibislint-fix
  name: ibislint --fix
  description: Make the safe, mechanical repairs in IBIS files, then check them.
  entry: checker/cli/pre-commit.sh --staged --fix
  language: script
  files: '(?i)\.(ibs|ibis|pkg|ebd|ami|ims|emd|ems)$'
  always_run: true
  require_serial: true
  stages: [commit, merge-commit, push, manual]

- id: ibislint-system
  name: ibislint
  description: Check IBIS files with the ibislint that is on the PATH.
  entry: ibislint --staged
  language: system
  files: '(?i)\.(ibs|ibis|pkg|ebd|ami|ims|emd|ems)$'
  always_run: true
  require_serial: true
  stages: [commit, merge-commit, push, manual]
