"""The genetic algorithm of Kim et al. (2018), as published."""
