name: real-train
