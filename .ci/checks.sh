# What package-check and python-check share. WBERRI_PYTHON_TOOLS names an environment with the Python tools; by default
# micromamba makes one in the cache.
set -u
checkout=$(cd "$(dirname "$0")/.." && pwd)
tools=${WBERRI_PYTHON_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/wberri/python-tools}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C.UTF-8 OPENBLAS_NUM_THREADS=1
unset PYTHONPATH WBERRI_ENGINE WBERRI_PLATFORM

# Runs each of the functions that are named, up to its first failing command, and reports on it.
run_checks() {
    local name start status=0
    for name in "$@"; do
        start=$SECONDS
        # Bash ignores -e within the condition of an `if`, so the status is read afterwards.
        (set -eo pipefail; "$name") > "$work/log" 2>&1
        if [ $? -eq 0 ]; then
            echo "ok $name ($((SECONDS - start)) s)"
        else
            echo "FAIL $name"
            tail -n 40 "$work/log" | sed 's/^/    /'
            status=1
        fi
    done
    exit $status
}

# The lock is for two checks that run at once.
python-tools() {
    mkdir -p "$(dirname "$tools")"
    exec 9> "$tools.lock"
    flock 9
    [ -x "$tools/bin/pytest" ] || micromamba create --quiet --yes --prefix "$tools" --override-channels \
        --channel conda-forge python=3.12 ruff=0.16 mypy=1.20 pytest hatchling pip numpy matplotlib-base
}
