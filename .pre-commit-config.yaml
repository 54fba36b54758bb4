# `make hooks` installs these. They need uv on the path, and use the same versions as CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: Ruff
        entry: uv run ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: Ruff's formatter
        entry: uv run ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: uv run mypy
        language: system
        types: [python]
        pass_filenames: false
