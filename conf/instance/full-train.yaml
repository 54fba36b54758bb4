name: full-train
