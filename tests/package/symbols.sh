#!/bin/bash
# symbols.sh SHARED STATIC: both libraries and the headers hold exactly the names of symbols.txt.
# A name may be added to that list, but never changed or removed.
set -euo pipefail
here=$(dirname "$0")
export LC_ALL=C

exported() {
    nm --extern-only --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort
}

# fo_define is the user's to write.
declared() {
    sed -n 's/^FO_API[^(]*\(\<fo_[a-z0-9_]*\)(.*/\1/p' "$here"/../../include/fracopt/*.h |
        grep -vx fo_define | sort
}

compare() {
    diff -U 0 --label symbols.txt --label "$1" "$here/symbols.txt" -
}

status=0
declared | compare headers || status=1
exported --dynamic "$1" | compare "$1" || status=1
exported "$2" | compare "$2" || status=1
exit "$status"
