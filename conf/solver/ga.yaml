# The paper's parameters
name: ga
population: 500
generations: 4000
crossover: 0.9
mutation: 0.9
