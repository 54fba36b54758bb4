"""What a server keeps under `outputs/`: uploads, runs, shifts and the queue."""
