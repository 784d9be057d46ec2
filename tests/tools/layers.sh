#!/bin/sh
# Includes point one way. Each line below names a layer, and what it may include.
set -eu

status=0
while read -r layer allowed; do
    if grep -rnE '^#include "[a-z]+/' "$layer" | grep -vE "#include \"($allowed)/"; then
        echo "$layer may include only $allowed" >&2
        status=1
    fi
done << 'END'
grammar/base     grammar/base
grammar          grammar
checker/os       grammar/base|checker/os
checker/archive  grammar/base|checker/(os|archive)
checker/model    grammar|checker/(os|archive|model)
checker/simulation grammar|checker/(model|simulation)
checker/golden   grammar|checker/(os|archive|model|simulation|golden)
checker/figures  grammar|checker/(os|model|simulation|figures)
checker/datasheet grammar|checker/(os|archive|model|figures|datasheet)
checker/release  grammar|checker/(os|archive|model|figures|release)
checker/engine   grammar|checker/(os|archive|model|figures|golden|datasheet|engine)
rules            grammar|checker/(os|archive|model|simulation|figures|golden|datasheet|release|engine)|rules
checker/report   grammar|checker/(os|archive|model|simulation|figures|golden|datasheet|engine|report)
tests/generator  tests/generator
END
exit $status
