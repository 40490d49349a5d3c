# Chains under a held random binary input, fitted with their states and from the ports alone.
name: ports
model: {type: mass-spring-damper, cells: 3, ports: 2}
training:
  input: ["binary(t, 1, 1)", "binary(t, 1, 2)"]
  sampling: held
  duration: 999.75
  step: 0.25
  relative-noise: 0.05
solvers:
  - {type: phdmd, label: with-states, refine: true, diagnose: false}
  - {type: phdmd, label: ports-alone, hide-states: true}
  - free-port-fit
  - subspace
metrics: [h2]
sweep:
  model.cells: [3, 5]
repetitions: 10
seed: 42
