#!/bin/sh
# Double-click this on a Mac, or run it on Linux, to open the planner's page.
cd "$(dirname "$0")" || exit 1
PATH="$PATH:$HOME/.local/bin:/opt/homebrew/bin:$PWD/.venv-uv/bin"
if ! command -v uv > /dev/null; then
    echo "Railcrane needs uv, which fetches Python and the libraries for it. Install it from"
    echo "https://docs.astral.sh/uv/getting-started/installation/ and open this file again."
    exit 1
fi
exec uv run --no-dev railcrane serve --open "$@"
