# What the weak form gains on samples of a continuous-time system, and how noise limits it.
name: weak-form
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
  integrator: {type: rk45, relative-tolerance: 1e-13, absolute-tolerance: 1e-15}
solvers:
  - phdmd
  - {type: phdmd-fgm, max-iterations: 5}
  - {type: phdmd, label: phdmd-weak, derivative: weak, window: 31}
  - {type: oi, label: oi-weak, derivative: weak, window: 31}
metrics: [h2]
sweep:
  training.noise: [0, 1e-10, 1e-8, 1e-6]
repetitions: 10
seed: 42
