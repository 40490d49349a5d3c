# What a known zero feedthrough gains on noisy data.
name: constraints
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
  noise: 1e-5
testing:
  input: ["sawtooth(t, 2)"]
  duration: 10
  step: 0.04
solvers:
  - phdmd
  - {type: phdmd, label: no-feedthrough, feedthrough: none}
repetitions: 20
seed: 42
