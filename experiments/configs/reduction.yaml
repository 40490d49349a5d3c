# Small models of the chain of mimo-msd: the paper's POD and fit, against a fit at full order that is then reduced.
# The last three reduce the true model, and are yardsticks.
name: reduction
model: {type: mass-spring-damper, cells: 50, ports: 2}
training:
  input: ["exp(-t/200) * sin(t^2/100)", "exp(-t/200) * cos(t^2/100)"]
  duration: 400
  step: 0.04
solvers:
  - {type: phdmd, label: pod-then-fit}
  - {type: phdmd, label: energy-then-fit, reduction: energy}
  - {type: phdmd, label: fit-then-reduce, reduction: optimal}
  - pod
  - prbt
  - optimal
metrics: [h2]
sweep:
  training.noise: [1e-6, 1e-4]
  order: [4, 10, 14, 20]
seed: 42
