name: long-train
