name: milp
backend: scip  # or highs
export: null  # a .mps or .lp file to write the model to
