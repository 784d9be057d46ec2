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
grammar/base       grammar/base
grammar            grammar
checker/os         grammar/base|checker/os
checker/archive    grammar/base|checker/(os|archive)
checker/model      grammar|checker/(os|archive|model)
checker/readers    grammar|checker/(os|archive|model|readers)
checker/physics    grammar|checker/(model|physics)
checker/simulation grammar|checker/(model|physics|simulation)
checker/figures    grammar|checker/(os|model|physics|simulation|figures)
checker/golden     grammar|checker/(os|archive|model|readers|physics|simulation|golden)
checker/datasheet  grammar|checker/(os|archive|model|readers|physics|figures|datasheet)
checker/release    grammar|checker/(os|archive|model|readers|physics|figures|release)
checker/engine     grammar|checker/(os|archive|model|readers|physics|figures|golden|datasheet|release|engine)
rules              grammar|checker/(os|archive|model|readers|physics|simulation|figures|golden|datasheet|release|engine)|rules
checker/report     grammar|checker/(os|archive|model|physics|simulation|figures|golden|datasheet|engine|report)
tests/generator    tests/generator
END

# Rules cannot see the fields of a finding. rules/cause explains findings, and so it reads them.
if grep -rnE '^#include "checker/engine/' rules | grep -v '^rules/cause/.*\.c:.*finding_record' |
    grep -vE '/(check|datum|finding|finding_extras|mark|rule|trial)\.h"'; then
    echo "a rule may include only the headers of the engine that are meant for rules" >&2
    status=1
fi
exit $status
