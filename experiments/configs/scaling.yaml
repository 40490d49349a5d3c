# What balancing gains when the rows of the data differ in size: a stiff, light chain whose
# momenta are far larger than its displacements.
name: scaling
model: {type: mass-spring-damper, cells: 3, ports: 1, mass: 4000, spring: 4000, damper: 1000}
training:
  input: ["exp(-t/200) * sin(t^2/100)"]
  duration: 400
  step: 0.04
  integrator: rk45
solvers:
  - phdmd
  - {type: phdmd, label: phdmd-balanced, scaling: balanced}
metrics: [h2, hinf]
