#!/bin/sh
# Installs the lowest version that pyproject.toml allows of each dependency, and checks asymgear's results with them.
set -eu
checkout=$PWD
uv=$(sh scripts/find_uv.sh)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$scratch"
"$uv" venv --quiet --python "${PYTHON:-$checkout/.venv/bin/python}" env
"$uv" pip install --quiet --python env/bin/python --resolution lowest-direct --extra cluster -r "$checkout/pyproject.toml"
"$uv" pip install --quiet --python env/bin/python --no-deps "$checkout"
env -u PYTHONPATH env/bin/python "$checkout/scripts/check_results.py"
echo "The lowest allowed versions give the right results."
