# Models of a noisy chain, each in a loop with a damper at each port. A model that is stable alone need not stay so.
name: coupling
model: {type: mass-spring-damper, cells: 10, ports: 2}
training:
  input: ["exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)"]
  duration: 400
  step: 0.04
  noise: 1e-3
solvers:
  - phdmd
  - {type: phdmd, label: phdmd-reduced, reduction: optimal}
  - oi
  - {type: oi, label: oi-passivated, passivate: true}
  - dmd
metrics: [h2, {type: coupling, damping: 100}]
order: 14
repetitions: 10
seed: 42
