# What balancing gains when the states differ in size: the paper's chain a million times as heavy,
# so that its momenta dwarf its displacements.
name: scaling
model: {type: mass-spring-damper, cells: 3, ports: 1, mass: 4e6, spring: 4e6, damper: 1e6}
training:
  input: ["exp(-t/2) * sin(t^2)"]
  duration: 4
  step: 0.04
solvers:
  - phdmd
  - {type: phdmd, label: phdmd-balanced, scaling: balanced}
metrics: [h2, hinf]
