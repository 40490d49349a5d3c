# A ladder under a held random binary input, whose fluxes are ten times as noisy as its charges.
name: held-ladder
model: {type: rcl-ladder, cells: 3, ports: 1}
training:
  input: ["binary(t, 1, 1)"]
  sampling: held
  duration: 400
  step: 0.2
  relative-noise: [0.01, 0.1, 0.01, 0.1, 0.01, 0.1, 0.01]
solvers:
  - {type: phdmd, label: plain}
  - {type: phdmd, label: refined, refine: true}
  - {type: oi, label: free, refine: true}
diagnose: false
metrics: [h2]
repetitions: 100
seed: 42
