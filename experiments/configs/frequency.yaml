# The frequency response of a chain with two ports, sampled with noise.
name: frequency
model: {type: mass-spring-damper, cells: 5, ports: 2}
training:
  frequencies: {from: 0.01, to: 10, points: 200}
  relative-noise: 0.01
testing:
  frequencies: {from: 0.01, to: 10, points: 1000}
solvers: [frequency-fit, vector-fitting, loewner]
metrics: [h2, hinf]
sweep:
  training.relative-noise: [1e-4, 1e-2, 1e-1]
repetitions: 10
seed: 42
