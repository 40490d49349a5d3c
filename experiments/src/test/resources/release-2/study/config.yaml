name: "chain"
model:
  type: "mass-spring-damper"
  cells: 2
  ports: 1
  mass:
  - 4
  spring:
  - 4
  damper:
  - 1
training:
  input:
  - "binary(t, 0.5, 1)"
  duration: 20
  step: 0.1
  noise: 1e-4
  sampling: "held"
testing:
  input:
  - "sawtooth(t, 2)"
  duration: 5
  step: 0.1
  noise: 0
  integrator:
    type: "implicit-midpoint"
solvers:
- type: "phdmd"
  derivative: "midpoint"
  smoothing: 1
  rank-tolerance: 1e-12
  tolerance: 1e-10
  max-iterations: 5000
  feedthrough: "free"
  dissipation: "free"
  hamiltonian: "given"
  label: "phdmd"
- type: "oi"
  derivative: "midpoint"
  smoothing: 1
  rank-tolerance: 1e-12
  label: "oi"
- type: "phdmd"
  derivative: "midpoint"
  smoothing: 1
  rank-tolerance: 1e-12
  tolerance: 1e-10
  max-iterations: 5000
  feedthrough: "free"
  dissipation: "free"
  hamiltonian: "given"
  refine: true
  label: "refined"
metrics:
- "h2"
- "hinf"
- "trajectory"
repetitions: 2
seed: 0
save: []
order: "full"
sweep:
  training.noise:
  - 1e-4
  - 0.001
