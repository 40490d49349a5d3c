# The true H, a learned one, and the identity, on chains of 3, 5 and 10 masses.
name: learned-energy
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/200) * sin(t^2/100)"]
  duration: 400
  step: 0.04
solvers:
  - {type: phdmd, label: given}
  - {type: phdmd, label: learned, hamiltonian: learn}
  - {type: phdmd, label: identity, hamiltonian: identity}
metrics: [h2]
sweep:
  model.cells: [3, 5, 10]
  training.noise: [0, 1e-4, 1e-3]
repetitions: 10
seed: 42
