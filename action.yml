name: ibislint
description: Check IBIS models for syntax and consistency, and annotate what is wrong.
inputs:
  paths:
    description: The files, folders or zips to check, one on each line.
    default: .
  fail-on:
    description: The least severity that fails the step (note, warning, error or never). By default that of .ibislintrc, or error.
  against:
    description: An earlier release to compare with.
  args:
    description: Further options, with blanks between.
runs:
  using: composite
  steps:
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/.ci/action"
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_AGAINST: ${{ inputs.against }}
        INPUT_ARGS: ${{ inputs.args }}
