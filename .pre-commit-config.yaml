# `make hooks` installs these. They use the versions in .venv, and so agree with CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: Ruff
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: Ruff's formatter
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        types: [python]
        pass_filenames: false
