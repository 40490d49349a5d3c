# What the true minimum and smoothing gain over Algorithm 1 on noisy data.
name: exact-minimiser
model: {type: mass-spring-damper, cells: 50, ports: 2}
training:
  input: ["exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)"]
  duration: 400
  step: 0.04
solvers:
  - phdmd
  - {type: phdmd-fgm, max-iterations: 5}
  - {type: phdmd, label: phdmd-smoothed, smoothing: 21}
metrics: [h2]
sweep:
  training.noise: [0, 1e-6, 1e-4]
repetitions: 10
seed: 42
