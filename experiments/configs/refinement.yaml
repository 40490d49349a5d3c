# Refinement on the chains of learned-energy. The most likely model without any constraint is the yardstick.
name: refinement
model: {type: mass-spring-damper, cells: 3, ports: 1}
training:
  input: ["exp(-t/200) * sin(t^2/100)"]
  duration: 400
  step: 0.04
solvers:
  - {type: phdmd, label: smoothed, smoothing: 21}
  - {type: phdmd, label: refined, smoothing: 21, refine: true}
  - {type: oi, label: free, smoothing: 21, refine: true}
diagnose: false
metrics: [h2]
sweep:
  model.cells: [3, 5, 10]
  training.noise: [1e-4, 1e-3, 1e-2]
repetitions: 5
seed: 42
