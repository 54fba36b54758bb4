name: tenfold
