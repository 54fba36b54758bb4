# Another name for cpsat
defaults:
  - cpsat
