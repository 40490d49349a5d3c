# What it gains to know that a system is lossless, on four seconds of noisy data.
name: constraints
model: {type: mass-spring-damper, cells: 3, ports: 1, damper: 0}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
  noise: 1e-4
testing:
  input: ["sawtooth(t, 2)"]
  duration: 10
  step: 0.04
solvers:
  - phdmd
  - {type: phdmd, label: no-feedthrough, feedthrough: none}
  - {type: phdmd, label: lossless, dissipation: none, feedthrough: none}
metrics: [trajectory]
repetitions: 20
seed: 42
