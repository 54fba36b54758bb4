name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-latest, python: "3.11"}
          - {os: windows-latest, python: "3.12"}
          - {os: macos-latest, python: "3.13"}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 75
    env:
      UV_PYTHON: ${{ matrix.python }}
      RAILCRANE_REQUIRE_BROWSER: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - run: uv run playwright install --with-deps --only-shell chromium
      - run: uv run ruff check
      - run: uv run ruff format --check
      - run: uv run mypy
        env: {PYTHONHASHSEED: "0"}  # as in the Makefile
      - run: uv run railcrane prepare
      - run: uv run railcrane
      - run: uv run pytest -n auto
