"""What a run shows and writes: console, data files, charts, page and work order."""
