#!/bin/bash
# includes.sh CHECKER: scripts/check-includes passes a sound scratch tree, and names each fault.
set -euo pipefail
checker=$(readlink -f "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tree="$scratch/a tree"

# add FILE INCLUDE...
add() {
    local name
    mkdir -p "$(dirname "$tree/$1")"
    touch "$tree/$1"
    for name in "${@:2}"; do
        echo "#include $name" >>"$tree/$1"
    done
}

plant_sound_tree() {
    rm -rf "$tree"
    add include/fracopt/base.h '<stddef.h>'
    add lib/a.h '<fracopt/base.h>'
    add lib/a.c '"lib/a.h"' '"lib/b.h"'
    add lib/b.h
    add lib/b.c '"lib/b.h"' '"lib/c.h"'
    add lib/c.h
    add bvp/mesh.h '"lib/a.h"' '"lib/c.h"'
    add ocp/model/model.h '"bvp/mesh.h"'
    add ocp/driver/solve.h '"ocp/model/model.h"'
    add examples/catalog.h '<fracopt/base.h>'
    add examples/other.h
    add cli/base/text.h
    add cli/run/job.h '"cli/base/text.h"' '"examples/catalog.h"' '<fracopt/base.h>'
    add tests/any/depth.h '"ocp/driver/solve.h"' '"cli/run/job.h"'
    add output/meson-private/generated.c '"anything.h"'
}

# caught MESSAGE FILE INCLUDE...: with that added to the sound tree, the check fails and says so.
caught() {
    local said
    plant_sound_tree
    add "${@:2}"
    if said=$("$checker" "$tree" 2>&1) || [[ $said != *"$1"* ]]; then
        echo "${*:2}: expected a failure with '$1', and got '$said'"
        exit 1
    fi
}

plant_sound_tree
"$checker" "$tree"

caught 'lib/new.c:2: lib may not use bvp/mesh.h' lib/new.c '<math.h>' '"bvp/mesh.h"'
caught 'lib may not use bvp/mesh.h' lib/new.c '<bvp/mesh.h>'
caught 'lib may not use tests/any/depth.h' lib/new.c '"tests/any/depth.h"'
caught 'include/fracopt may not use lib/c.h' include/fracopt/new.h '"lib/c.h"'
caught 'ocp/model may not use ocp/driver/solve.h' ocp/model/new.c '"ocp/driver/solve.h"'
caught 'examples may not use lib/a.h' examples/new.c '"lib/a.h"'
caught 'cli/run may not use lib/a.h' cli/run/new.c '"lib/a.h"'
caught 'cli/run may not use examples/other.h' cli/run/new.c '"examples/other.h"'
caught 'cli/base may not use cli/run/job.h' cli/base/new.c '"cli/run/job.h"'
caught '../bvp/mesh.h is not a path from the top' lib/new.c '"../bvp/mesh.h"'

caught 'cycle: lib/a -> lib/b -> lib/a' lib/b.c '"lib/a.h"'
caught 'cycle: lib/a -> lib/b -> lib/c -> lib/a' lib/c.c '"lib/a.h"'

caught 'the folder ocp is not in the table' ocp/new.c
caught 'the folder lib/inner is not in the table' lib/inner/new.c
caught 'the folder other is not in the table' other/new.h
